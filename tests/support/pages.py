"""Fills in the product's forms as a browser would send them."""

from django.urls import reverse


def submit(client, url_name, *args, **typed):
    """Opens the form, keeps what it is filled with, types over some fields, and sends it."""
    url = reverse(url_name, args=args)
    return resubmit(client, url, client.get(url), **typed)


def resubmit(client, url, response, **typed):
    shown = {field.name: field.value() for field in response.context["form"]}
    return client.post(
        url, {k: v for k, v in (shown | typed).items() if v is not None and v is not False}
    )


def faults(response):
    assert response.status_code == 200
    return {name: " ".join(errors) for name, errors in response.context["form"].errors.items()}
