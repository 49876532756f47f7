"""What a user asks for, edits and keeps: requests, plates in memory, the form and the work file. No Qt."""
