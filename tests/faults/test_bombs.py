"""What is cheap to send and dear to open, against a real worker whose memory is capped."""

import re
import resource
import struct
import zlib
from io import BytesIO
from pathlib import Path
from uuid import uuid4
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from tests.servers import Signer
from tests.world import PIN

MB = 2**20
ROOM = 150 * MB


@pytest.fixture
def database():
    return "sqlite"


def zip_bomb():
    content = BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive, archive.open("xl/workbook.xml", "w") as member:
        for _ in range(ROOM // MB + 50):
            member.write(bytes(MB))
    return content.getvalue()


def image_bomb(side):
    """A PNG that declares this size, at four bytes to a pixel."""
    header = struct.pack(">IIBBBBB", side, side, 8, 6, 0, 0, 0)
    chunks = [b"IHDR" + header, b"IDAT" + zlib.compress(bytes(10 * MB)), b"IEND"]
    framed = (
        struct.pack(">I", len(each) - 4) + each + struct.pack(">I", zlib.crc32(each)) for each in chunks
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def upload(server, visitor, address, field, content, **typed):
    token = re.search('name="csrf_token" value="([^"]+)"', visitor.text(address))[1]
    boundary, body = encode_multipart(
        typed | {"csrf_token": token, field: FileStorage(BytesIO(content), "file")}
    )
    headers = {
        "Cookie": f"language=en; depot_session={visitor.client.get_cookie('depot_session').value}",
        "Content-Type": f'multipart/form-data; boundary="{boundary}"',
    }
    status, page = server.call("POST", address, body, headers)
    return status, page.decode()


def test_bombs_are_refused_within_the_cap_and_the_worker_goes_on(
    app, stage, visit, start_server, monkeypatch
):
    monkeypatch.setattr(app, "secret_key", stage.home.secret("session"))
    signer, server, address = Signer(stage), start_server(), f"/api/v1/records/{uuid4()}"
    signer.sign(server)
    worker = server.worker()
    in_use = int(re.search(r"VmData:\s+(\d+)", Path(f"/proc/{worker}/status").read_text())[1]) * 1024
    resource.prlimit(worker, resource.RLIMIT_DATA, (in_use + ROOM, in_use + ROOM))

    # The answer must come although the promised body never does.
    for method, path in (("PUT", address), ("POST", "/sign-in"), ("POST", "/api/v1/consists")):
        promise = {"Content-Length": str(4096 * MB)}
        form = {} if "/api/" in path else {"Content-Type": "application/x-www-form-urlencoded"}
        assert server.call(method, path, b"", signer.headers | promise | form)[0] == 413, path
    endless = (b" " * MB for _ in range(2 * ROOM // MB))
    assert server.call("PUT", address, endless, signer.headers)[0] in (413, None)
    for deep in ("[" * 500_000, '{"a":' * 100_000, "9" * 500_000):
        assert server.call("PUT", address, deep, signer.headers)[0] == 413
    for side in (9_000, 60_000):
        status, page = upload(server, visit("driver"), "/tu152/defect", "files", image_bomb(side), pin=PIN)
        assert (status, "The picture is too large" in page) == (422, True)
    status, page = upload(server, visit("admin"), "/admin/import/stations", "file", zip_bomb())
    assert (status, "20 MB" in page) == (422, True)

    assert signer.sign(server)["number"] == 2
    assert {line["process"] for line in server.log() if "route" in line} == {worker}
    assert [line for line in server.log() if line["level"] == "error"] == []
