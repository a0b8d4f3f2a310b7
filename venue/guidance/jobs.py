from venue.config.background import Job, task_job
from venue.guidance import tasks
from venue.guidance.outputs import outbox

JOBS = [Job("cue-outbox", 0.0, outbox.dispatch, finish=outbox.finish), task_job(tasks.expire, every=tasks.HOUR)]
