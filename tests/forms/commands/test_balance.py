from types import SimpleNamespace

from forms.commands._balance import Balance


def test_only_a_worker_with_a_queue_and_more_than_its_share_lets_a_client_go():
    balance, arbiter = Balance(2), SimpleNamespace(WORKERS={})
    for pid in (1, 2):
        worker = SimpleNamespace()
        balance.pre_fork(arbiter, worker)
        arbiter.WORKERS[pid] = worker

    def lets_go(pid, connections, idle=0):
        worker, closed = arbiter.WORKERS[pid], []
        worker.nr_conns, worker.keepalived_conns = connections, [None] * idle
        balance.pre_request(worker, SimpleNamespace(force_close=lambda: closed.append(True)))
        return bool(closed)

    assert [lets_go(1, 6), lets_go(2, 14), lets_go(2, 14, idle=10)] == [False, True, False]
    assert [lets_go(1, 9), lets_go(2, 11)] == [False, False]
