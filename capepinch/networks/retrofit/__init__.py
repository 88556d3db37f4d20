"""The best that today's network can become with 0, 1, 2 and more new exchangers."""
