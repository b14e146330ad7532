import click
from sqlalchemy import select

from depot.ledger.verify import verify_chain
from depot.network.tables import Depot
from forms.commands import language
from forms.commands._home import open_home


@click.command("verify")
def command() -> None:
    """Check every seal. Exits 1 on a break, and names the first bad record."""
    whole = True
    with open_home() as (home, session):
        for depot in session.scalars(select(Depot).order_by(Depot.id)).all():
            proof = verify_chain(session, home.keyring, depot)
            if fault := proof.first_break:
                whole = False
                cause = fault.cause.in_language(language())
                click.echo(
                    f"{depot.name}: BROKEN at record {fault.number} ({fault.record_id or '-'}): {cause}"
                )
            else:
                click.echo(f"{depot.name}: {proof.records} records, every seal holds")
    if not whole:
        raise click.exceptions.Exit(1)
