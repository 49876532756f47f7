"""The Triangulation page: where was it, and did the correction matter?"""
