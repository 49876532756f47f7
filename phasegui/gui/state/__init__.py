"""What the pages show. Pages talk to these objects, never to each other."""
