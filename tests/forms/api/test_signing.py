from uuid import uuid4

from depot.certificates.demo import freight_train


def test_a_repeat_returns_the_first_record_and_other_content_conflicts(api, stage):
    inspector, record_id = api("inspector"), str(uuid4())
    first, again = (inspector.sign("vu45", "issue", freight_train(stage), record_id) for _ in range(2))
    assert (first.status_code, again.status_code) == (201, 200)
    assert first.json == again.json == inspector.get(f"/records/{record_id}").json
    assert first.json["payload"]["assessment"]["required_tf"] == 1320
    other = inspector.sign("vu45", "issue", freight_train(stage, "2106"), record_id)
    assert (other.status_code, other.json["error"]["code"]) == (409, "conflict")
    assert len(inspector.get("/records").json["items"]) == 1
