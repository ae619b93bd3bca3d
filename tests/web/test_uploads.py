from callcentre.web import uploads
from callcentre.web.app import create_app
from callcentre.web.sessions import COOKIE
from callcentre.web.settings import Settings

OWN_PAGE = {"X-Callcentre": "1"}


def test_an_upload_is_its_session_s_alone_and_a_large_one_is_refused(tmp_path, monkeypatch):
    server = create_app(Settings(data_dir=tmp_path)).server
    store, client = server.extensions["callcentre"].uploads, server.test_client()
    upload_id = client.post("/_upload", data=b"calls", headers=OWN_PAGE).json["id"]
    assert store.load(client.get_cookie(COOKIE).value, upload_id) == b"calls"
    assert store.load("0" * 32, upload_id) is None
    assert client.post("/_upload", data=b"calls").status_code == 403
    monkeypatch.setattr(uploads, "MAX_TABLE_BYTES", 4)
    assert (
        "past the limit" in client.post("/_upload", data=b"calls", headers=OWN_PAGE).json["error"]
    )
