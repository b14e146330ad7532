"""The app factory and the `depot` command: wiring only."""

from forms.commands import Commands

main = Commands("depot", help="The digital forms of a 1520 mm railway depot.")

if __name__ == "__main__":
    main(prog_name="depot")
