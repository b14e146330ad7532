import click

from depot.operations.moving import move_to_postgresql
from forms.commands._home import reaching_database
from forms.commands._progress import progress
from forms.commands._proof import verify_home


@click.command("move")
def command() -> None:
    """Move the home's SQLite database to the empty PostgreSQL database in DEPOT_DATABASE_URL."""
    with reaching_database() as home:
        kept = move_to_postgresql(home, progress("Copying"))
        click.echo(f"Moved. Keep DEPOT_DATABASE_URL set from now on. The old database is kept as {kept}")
        verify_home(home)
