"""API tokens: shown once, stored as a hash, revocable."""

import hashlib
import secrets

from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed

from fleet.models import Token, User


def issue_token(user: User, name: str) -> str:
    secret = secrets.token_hex(32)
    Token.objects.create(user=user, name=name, digest=_digest(secret))
    return secret


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        tokens = Token.objects.select_related("user").filter(revoked_at=None, user__is_active=True)
        try:
            token = tokens.get(digest=_digest(key))
        except Token.DoesNotExist:
            raise AuthenticationFailed("This token is unknown or has been revoked.") from None
        return token.user, token


def _digest(secret: str) -> str:
    # The secret is long and random, so a fast hash is enough.
    return hashlib.sha256(secret.encode()).hexdigest()
