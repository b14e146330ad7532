"""`depot serve`, once it has signed one record: workers forked from it are ready at once."""

import os
import sys

from app import create_app, main


def warmed_app(home):
    app = create_app(home)
    headers = {"Authorization": f"Bearer {os.environ['WARMING_TOKEN']}", "Content-Type": "application/json"}
    for _ in range(2):
        address = f"/api/v1/records/{os.environ['WARMING_ID']}"
        assert app.test_client().put(address, data=os.environ["WARMING_BODY"], headers=headers).json["hash"]
    return app


if __name__ == "__main__":
    main(sys.argv[1:], obj=warmed_app)
