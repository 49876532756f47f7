"""When a satellite on a real orbit is up, sunlit and in a dark sky. Times are seconds since a day's midnight."""
