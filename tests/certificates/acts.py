from depot.certificates.demo import freight_train
from depot.certificates.issuing import ISSUE
from depot.certificates.life import certificate_of
from depot.ledger.documents import entries_of


def issue(stage, **changes):
    return stage.sign("inspector", ISSUE, **freight_train(stage, **changes))


def standing(stage, record):
    return certificate_of(entries_of(stage.session, record.document_id))
