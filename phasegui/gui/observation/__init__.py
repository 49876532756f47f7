"""The Observation page: where is the centre?"""
