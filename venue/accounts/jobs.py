from venue.accounts.tasks import expire
from venue.config.background import task_job

JOBS = [task_job(expire, every=3600)]
