from venue.config.background import task_job
from venue.visitors.tasks import tidy_up

JOBS = [task_job(tidy_up, every=600)]
