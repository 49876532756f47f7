"""The Limits page: what can be seen at all?"""
