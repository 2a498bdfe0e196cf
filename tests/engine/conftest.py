import pytest

from tests.engine.changes import Change


@pytest.fixture
def change(project):
    def commit_both(before, after, **settings):
        project.commit(before)
        project.commit(after)
        return Change(project, **settings)

    return commit_both
