"""The Passes page: when can I see it?"""
