import pytest

from tests.support.databases import POSTGRESQL_URL
from tests.support.mail import MailServer
from tests.support.serving import Installation, installation
from tests.support.stored import copy_home


@pytest.fixture(scope="session")
def made(tmp_path_factory):
    """A folder with the small fleet's database and backup, as the present code writes them."""
    with Installation(tmp_path_factory.mktemp("made")) as maker:
        assert maker.start("tests.stored.make", maker.folder).wait() == 0
    return maker.folder


@pytest.fixture
def backup(made):
    return made / "backup.zip"


@pytest.fixture
def empty(tmp_path):
    with installation(tmp_path / "empty") as here:
        yield here


@pytest.fixture
def fleet(tmp_path, made):
    """An installation that holds the small fleet."""
    with installation(tmp_path / "fleet") as here:
        if POSTGRESQL_URL:
            here.run("restore", made / "backup.zip")
        else:
            copy_home(made, here.home)
        yield here


@pytest.fixture
def mail():
    with MailServer() as server:
        yield server
