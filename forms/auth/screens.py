from flask_babel import lazy_gettext as _l
from wtforms import PasswordField

from forms.web.fields import LineField
from forms.web.filling import Screen


class SignInScreen(Screen):
    login = LineField(_l("Login"))
    password = PasswordField(_l("Password"))


class SecretsScreen(Screen):
    password = PasswordField(_l("Current password"))
    new_password = PasswordField(_l("New password"), description=_l("Leave empty to keep it."))
    new_pin = PasswordField(_l("New PIN"), description=_l("4 to 8 digits. Leave empty to keep it."))
