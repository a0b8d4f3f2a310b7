"""Settings come from the environment; docs/admin/settings.md lists the variables."""

import datetime
import warnings
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import environ

from ingest.folders import data_folder
from venue.config.catalogues import compile_catalogues
from venue.config.secret import stored_secret

env = environ.Env()
PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries templates and static files inside the package; a checkout has them beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent

DATA_DIR = data_folder()
DATA_DIR.mkdir(parents=True, exist_ok=True, mode=0o700)
MEDIA_ROOT = DATA_DIR / "uploads"
SECRET_KEY = env.str("DOSEN_SECRET_KEY", "") or stored_secret(DATA_DIR / "secret-key")
DEBUG = env.bool("DOSEN_DEBUG", False)
HOSTS = [host.strip() for host in env.list("DOSEN_HOSTS", default=[])]
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *HOSTS]

# Behind a proxy that ends TLS. uvicorn takes the scheme from the proxies that FORWARDED_ALLOW_IPS names.
HTTPS = env.bool("DOSEN_HTTPS", False)
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
SECURE_HSTS_SECONDS = 365 * 86400 if HTTPS else 0
# Probes and `dosen ingest` may ask the server directly. They carry no cookie, and a redirect would only lose them.
SECURE_REDIRECT_EXEMPT = [r"^(healthz|readyz|metrics)$", r"^api/v1/venues/"]
ADDRESS = f"https://{HOSTS[0]}" if HTTPS and HOSTS else "http://127.0.0.1:8000"
METRICS_TOKEN = env.str("DOSEN_METRICS_TOKEN", "")
AUDIT_DAYS = env.int("DOSEN_AUDIT_DAYS", 365)

DATABASES: dict[str, Any]
if env.str("DATABASE_URL", ""):
    DATABASES = {"default": env.db("DATABASE_URL")}
else:
    DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "dosen.sqlite3"}}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
else:
    # A host that vanishes closes no connection, so without these a query to it would hang for many minutes.
    _timeouts = {"connect_timeout": 3, "tcp_user_timeout": 5000, "keepalives_idle": 2, "keepalives_interval": 1}
    DATABASES["default"]["OPTIONS"] = _timeouts | {"prepare_threshold": 3} | DATABASES["default"].get("OPTIONS", {})
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = env.str("REDIS_URL", "")
CLUSTER = bool(REDIS_URL)
_redis = {"address": REDIS_URL, "socket_connect_timeout": 2, "socket_timeout": 5, "health_check_interval": 2}
CHANNEL_LAYERS: dict[str, Any] = {
    # Publishing costs one round trip, and its groups live in the server: they outlast a Redis that comes back empty.
    "default": {"BACKEND": "channels_redis.pubsub.RedisPubSubChannelLayer", "CONFIG": {"hosts": [_redis]}}
    if CLUSTER
    else {"BACKEND": "channels.layers.InMemoryChannelLayer"}
}
CELERY_BROKER_URL = REDIS_URL or "memory://"
CELERY_TASK_IGNORE_RESULT = True
# One thread fuses, with the engines warm in its process; the others take the scheduled tasks.
CELERY_WORKER_POOL = "threads"
CELERY_WORKER_CONCURRENCY = 3
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "socket_timeout": 5}

QUIET_AFTER = env.float("DOSEN_QUIET_AFTER", 300)
API_RATE = env.int("DOSEN_API_RATE", 500)
CELERY_WORKER_HIJACK_ROOT_LOGGER = False

APPS = ["accounts", "places", "visitors", "fusion", "hardware", "live", "guidance", "reports", "operations"]
INSTALLED_APPS = [
    "venue.config",
    *(f"venue.{app}" for app in APPS),
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "ninja",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "venue.config.policy.content_security_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "venue.config.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "venue.config.navigation.navigation",
            ],
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "venue.config.templatetags.dosen"],
        },
    }
]

STATIC_URL = "/static/"
# Found without importing it, which is slow: only its script is used.
PLOTLY = Path(str(distribution("plotly").locate_file("plotly/package_data")))
STATICFILES_DIRS = [ASSETS / "static", ("plotly", PLOTLY)]
# Served from where they are installed, so that there is no collectstatic step to forget.
WHITENOISE_USE_FINDERS = True
# WhiteNoise reads its files synchronously, which Django copes with and an operator can do nothing about.
warnings.filterwarnings("ignore", "StreamingHttpResponse must consume synchronous iterators")

LOGIN_URL = "accounts:sign-in"
LOGIN_REDIRECT_URL = "/"
CSRF_FAILURE_VIEW = "venue.operations.refusals.stale_form"
AUTH_PASSWORD_VALIDATORS = [{"NAME": "venue.accounts.passwords.Rules"}]
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
# By name and address together: a venue's staff share one address, and a stranger must not lock the desk out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_USERNAME_CALLABLE = "venue.accounts.throttle.account_name"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = datetime.timedelta(minutes=15)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = True
AXES_DISABLE_ACCESS_LOG = True
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "lines": {"()": f"venue.operations.logs.{'Json' if env.bool('DOSEN_LOG_JSON', False) else 'Text'}Lines"}
    },
    "filters": {"refusals": {"()": "venue.operations.logs.Refusals"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "lines", "filters": ["refusals"]}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        **{name: {"level": env.str("DOSEN_LOG_LEVEL", "INFO").upper()} for name in ("venue", "ingest")},
    },
}

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("ja", "日本語")]
LOCALE_PATHS = [compile_catalogues(PACKAGE, DATA_DIR / "locale")]
TIME_ZONE = "UTC"
USE_TZ = True
