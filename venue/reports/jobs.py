from venue.config.background import task_job
from venue.reports.tasks import count_history, expire_history

JOBS = [task_job(count_history, every=60), task_job(expire_history, every=3600)]
