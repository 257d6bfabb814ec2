"""The forms of the sign-in, profile and people pages."""

from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.http import QueryDict

from fleet.accounts.people import MAX_EMAIL
from fleet.models import Role, Site, User
from fleet.models.site import MAX_NAME

EVERY_SITE = "all"
_ROLE_HELP = (
    "A viewer reads. Crew also record. A manager also changes the fleet, its limits and "
    "its records. An admin also manages people."
)


def _name_field() -> forms.CharField:
    attrs = {"autocomplete": "name"}
    widget = forms.TextInput(attrs)
    return forms.CharField(label="Your name", max_length=MAX_NAME, required=False, widget=widget)


def _password_field(label: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, help_text=help_text, strip=False, widget=widget)


class EmailForm(forms.Form):
    email = forms.EmailField(label="Email", max_length=MAX_EMAIL)

    def clean_email(self) -> str:
        return str(self.cleaned_data["email"]).lower()


class NewPasswordForm(forms.Form):
    name = _name_field()
    password1 = _password_field("Password", "At least 10 characters. A few words do well.")
    password2 = _password_field("Password again")

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if password := data.get("password1"):
            try:
                validate_password(password, User(email=data.get("email") or self.initial["email"]))
            except ValidationError as error:
                self.add_error("password1", error)
            if data.get("password2", password) != password:
                self.add_error("password2", "The two passwords differ.")
        return data


class FirstAdministratorForm(NewPasswordForm, EmailForm):
    pass


class ProfileForm(forms.ModelForm[User]):
    name = _name_field()

    class Meta:
        model = User
        fields = ["name", "units"]
        labels = {"units": "Show measurements in"}


class TokenForm(forms.Form):
    name = forms.CharField(label="What will use it?", max_length=MAX_NAME)


class RoleForm(forms.Form):
    """Offers only the sites that `admin` administers, so nobody gives more than they hold."""

    role = forms.TypedChoiceField(
        choices=Role.choices, coerce=int, initial=Role.CREW.value, help_text=_ROLE_HELP
    )
    sites = forms.MultipleChoiceField(
        label="At",
        widget=forms.CheckboxSelectMultiple,
        error_messages={
            "required": "Choose at least one site.",
            "invalid_choice": "You do not administer such a site.",
        },
    )

    def __init__(self, data: QueryDict | None, admin: User) -> None:
        super().__init__(data)
        self._sites = {str(site.pk): site for site in Site.objects.visible_to(admin, Role.ADMIN)}
        choices = [(key, str(site)) for key, site in self._sites.items()]
        if admin.has_role(Role.ADMIN, None):
            choices.insert(0, (EVERY_SITE, "Every site, also those added later"))
        self.fields["sites"].choices = choices  # type: ignore[attr-defined]
        if len(choices) == 1:
            self.initial["sites"] = [choices[0][0]]

    def grant(self) -> tuple[Role, list[Site]]:
        """As `add_person` takes them: no sites means every site."""
        chosen = self.cleaned_data["sites"]
        sites = [] if EVERY_SITE in chosen else [self._sites[key] for key in chosen]
        return Role(self.cleaned_data["role"]), sites


class InvitationForm(RoleForm, EmailForm):
    pass


class SearchForm(forms.Form):
    site = forms.ModelChoiceField(Site.objects.none(), required=False, empty_label="All")
    q = forms.CharField(label="Search", required=False, max_length=200)

    def __init__(self, data: QueryDict, user: User, role: Role) -> None:
        super().__init__(data)
        self.fields["site"].queryset = Site.objects.visible_to(user, role)  # type: ignore[attr-defined]
