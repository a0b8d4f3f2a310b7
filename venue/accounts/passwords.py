"""What a password must be."""

from typing import Any

from django.contrib.auth import password_validation as rules
from django.utils.translation import gettext

SHORTEST = 10


class Rules:
    """Django's four validators, with one sentence of help for them all."""

    def __init__(self) -> None:
        self.validators: list[Any] = [
            rules.MinimumLengthValidator(SHORTEST),
            rules.UserAttributeSimilarityValidator(),
            rules.CommonPasswordValidator(),
            rules.NumericPasswordValidator(),
        ]

    def validate(self, password: str, user: Any = None) -> None:
        rules.validate_password(password, user, self.validators)

    def get_help_text(self) -> str:
        return gettext("At least %(count)d characters. A few unrelated words make a good one.") % {"count": SHORTEST}
