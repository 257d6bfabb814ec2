"""Each ring's condition, forecast, tasks, findings and reminders."""
