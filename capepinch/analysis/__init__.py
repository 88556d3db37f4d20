"""From a source and a study to the findings. It calls the methods in order, and formats nothing."""
