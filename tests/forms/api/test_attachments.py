from hashlib import sha256
from io import BytesIO

from PIL import Image


def test_a_photograph_is_sent_named_in_a_defect_and_read_through_its_document(api, stage, other_stage):
    driver, picture = api("driver"), BytesIO()
    Image.new("RGB", (40, 30), "red").save(picture, "PNG")
    digest = driver.call("POST", "/files", data=picture.getvalue()).json["digest"]
    defect = {"unit": "Песочница", "words": "Нет подачи песка.", "barring": False, "photographs": [digest]}
    signed = driver.sign("tu152", "report_defect", defect | {"locomotive_id": stage.locomotives["vl80"].id})
    path = f"/documents/{signed.json['id']}/files/{digest}"
    kept = api("auditor").get(path)
    assert (kept.mimetype, sha256(kept.data).hexdigest()) == ("image/jpeg", digest)
    assert api("auditor", other_stage).get(path).status_code == 404


def test_only_a_foreman_sends_a_pdf(api):
    assert api("foreman").call("POST", "/files", data=b"%PDF-1.7").status_code == 200
    assert api("driver").call("POST", "/files", data=b"%PDF-1.7").json["error"]["code"] == "unreadable_file"
