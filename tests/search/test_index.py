import json
import shutil

import pytest

from mustanad_search.fulltext import index, index_manager
from tests.search.replica import event, running_replica

MAHFUZ, TAHA = event("m1", "محفوظ، نجيب"), event("m2", "حسين، طه")
MANY = [event(f"n{number}", f"سعيد، خالد {number}", uses=number % 7) for number in range(230)]


def live_folder(data):
    (folder,) = (data / "search" / "index").iterdir()
    return folder


def pages(replica, limit, cursor=None):
    while True:
        page = replica.get("/v1/search", q="سعيد", limit=limit, **({"cursor": cursor} if cursor else {}))
        yield from (hit["id"] for hit in page["results"])
        if not (cursor := page["next"]):
            return


def test_pages_of_any_size_give_every_hit_once_in_one_order_which_a_rebuild_keeps(tmp_path):
    with running_replica(tmp_path, *MANY[:100]) as replica:
        replica.deliver(*MANY[100:])
        order = list(pages(replica, 100))
        assert sorted(order) == sorted(one.id for one in MANY)
        assert list(pages(replica, 37)) == order
        replica.rebuild()
        replica.settle()
        assert list(pages(replica, 100)) == order


def test_a_cursor_outlasts_a_new_hit_and_belongs_to_its_query(tmp_path):
    with running_replica(tmp_path, *MANY[:20]) as replica:
        order, cursor = list(pages(replica, 100)), replica.get("/v1/search", q="سعيد", limit=5)["next"]
        replica.deliver(event("new", "سعيد", uses=1000))
        assert list(pages(replica, 100, cursor)) == order[5:]
        for query, wrong in (("خالد", cursor), ("سعيد", "x"), ("سعيد", "طه")):
            assert replica.fetch("/v1/search", q=query, cursor=wrong).status_code == 400


def test_a_change_a_merge_and_its_undoing_show_and_stale_events_do_not(tmp_path):
    with running_replica(tmp_path, MAHFUZ) as replica:
        renamed = event("m1", "الباشا، نجيب", version=2)
        for events, expected in [
            ([renamed], ["الباشا، نجيب"]),
            ([MAHFUZ], ["الباشا، نجيب"]),
            ([event("m1", "الباشا، نجيب", version=3, status="merged", replaced_by=["m2"])], []),
            ([renamed], []),
            ([event("m1", "محفوظ، نجيب", version=4)] * 2, ["محفوظ، نجيب"]),
        ]:
            replica.deliver(*events)
            assert [hit["heading"] for hit in replica.hits("نجيب")] == expected
            assert replica.get("/v1/search")["total"] == len(expected)


def test_an_event_that_changes_nothing_indexed_is_skipped_yet_its_version_counts(tmp_path, monkeypatch):
    with running_replica(tmp_path, MAHFUZ) as replica:
        filled = []
        monkeypatch.setattr(index, "add_terms", lambda *arguments: filled.append(arguments))
        replica.deliver(event("m1", "محفوظ، نجيب", r"=667  \\$aA note.", version=3))
        replica.deliver(event("m1", "الباشا، نجيب", version=2))
        assert (filled, replica.ids("نجيب محفوظ", loose=False)) == ([], ["m1"])


def test_the_old_index_answers_until_the_new_one_has_caught_up(tmp_path, monkeypatch):
    async def never(*_):
        return False

    with running_replica(tmp_path, MAHFUZ) as replica:
        old = live_folder(tmp_path)
        assert replica.request("POST", "/v1/index/rebuild").status_code == 401
        with monkeypatch.context() as patch:
            patch.setattr(index_manager.IndexManager, "_has_caught_up", never)
            assert replica.rebuild().status_code == 202
            replica.publish(TAHA)
            assert replica.ids("محفوظ") == ["m1"]
            assert replica.get("/v1/index")["live"]["name"] == old.name
        replica.settle()
        assert replica.get("/v1/index") == {
            "live": {"name": live_folder(tmp_path).name, "generation": 2, "authorities": 2},
            "building": None,
            "wanted": 2,
        }
        assert not old.exists()


def test_a_half_built_index_gives_no_answer(tmp_path, monkeypatch):
    with running_replica(tmp_path, MAHFUZ) as replica:
        monkeypatch.setattr(index_manager, "_WAIT_SECONDS", 0)
        monkeypatch.setattr(index_manager.IndexManager, "_step", lambda _: index_manager.asyncio.sleep(0))
        managed = replica.runtime.provided[index_manager.IndexManager]
        managed.live, live = None, managed.live
        assert [replica.fetch(path).status_code for path in ("/v1/search", "/readyz")] == [503, 503]
        managed.live = live


def older_layout(folder):
    label = json.loads((folder / "label.json").read_text())
    (folder / "label.json").write_text(json.dumps(label | {"layout": "0.1"}))


def cut_short(pattern):
    def damage(folder):
        for path in folder.glob(pattern):
            path.write_bytes(path.read_bytes()[:20])

    return damage


@pytest.mark.parametrize(
    "damage",
    [shutil.rmtree, older_layout, cut_short("meta.json"), cut_short("*.term"), cut_short("label.json")],
    ids=["lost", "older layout", "meta", "segment", "label"],
)
def test_an_index_that_cannot_be_used_rebuilds_itself(tmp_path, damage):
    with running_replica(tmp_path, MAHFUZ):
        old = live_folder(tmp_path)
    damage(old)
    with running_replica(tmp_path) as replica:
        assert replica.ids("محفوظ") == ["m1"]
        assert live_folder(tmp_path) != old


def test_damage_that_shows_only_in_a_search_starts_a_rebuild(tmp_path):
    with running_replica(tmp_path, MAHFUZ):
        (store,) = live_folder(tmp_path).glob("*.store")
    store.write_bytes(b"\xff" * 30 + store.read_bytes()[30:])
    with running_replica(tmp_path) as replica:
        assert replica.fetch("/v1/search", q="محفوظ").status_code == 503
        replica.settle()
        assert replica.ids("محفوظ") == ["m1"]


def test_a_sound_index_is_kept_and_an_old_copy_of_it_is_not_trusted(tmp_path):
    data = tmp_path / "data"
    with running_replica(data, MAHFUZ):
        folder = live_folder(data)
    shutil.copytree(folder, tmp_path / "copy")
    with running_replica(data, TAHA):
        assert live_folder(data) == folder
    shutil.rmtree(folder)
    shutil.copytree(tmp_path / "copy", folder)
    with running_replica(data) as replica:
        assert replica.ids("طه حسين") == ["m2"]
