"""The Django project: a small app for each job."""
