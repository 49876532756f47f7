"""What a user keeps and edits: plates in memory, the work file, and what is remembered between runs. No Qt."""
