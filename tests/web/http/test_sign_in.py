import re

import pytest

from callcentre.web.http import sign_in

PASSWORD = "pässword of the team"


def guess(app, password, path="/", **more):
    return app.client.post(path, data={"password": password}, **more)


def test_every_route_but_the_health_check_is_guarded(new_app):
    app = new_app(password=PASSWORD)
    statuses = {
        (rule.rule, app.client.open(re.sub("<.*?>", "x", rule.rule), method=method).status_code)
        for rule in app.server.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
    }
    assert len(statuses) > 8
    assert {each for each in statuses if each[1] != 401} == {("/healthz", 200)}
    assert guess(app, "wrong", "/_upload", headers={"X-Callcentre": "1"}).status_code == 401


@pytest.mark.parametrize(
    ("prefix", "path", "location"),
    [("", "/p/abc", "/p/abc"), ("/a", "/a/p/abc", "/a/p/abc"), ("", "/%5Cother", "/%5Cother")],
)
def test_signing_in_leads_back_to_the_link(new_app, prefix, path, location):
    app = new_app(password=PASSWORD, path_prefix=prefix, proxies=1)
    assert "Team password" in app.client.get(path).text
    reply = guess(app, PASSWORD, path, headers={"X-Forwarded-Proto": "https"})
    assert (reply.status_code, reply.location) == (303, location)
    assert {"HttpOnly", "SameSite=Lax", "Secure"} < set(reply.headers["Set-Cookie"].split("; "))
    assert app.client.get(path).status_code == 200


def test_a_cookie_holds_on_every_replica_until_it_is_changed_or_the_password_is(new_app, store):
    app = new_app(**store, password=PASSWORD)
    guess(app, PASSWORD)
    cookie = app.client.get_cookie(sign_in.COOKIE).value

    def status(password, cookie):
        client = new_app(**store, password=password).client
        client.set_cookie(sign_in.COOKIE, cookie)
        return client.get("/").status_code

    assert status(PASSWORD, cookie) == 200
    assert status(PASSWORD, f"x{cookie}") == status("another", cookie) == 401


def test_guessing_is_slowed_across_replicas_for_that_address_alone(new_app, store):
    apps = [new_app(**store, password=PASSWORD) for _ in range(2)]
    wrong = [guess(apps[n % 2], "no", headers={"X-Forwarded-For": f"{n}"}) for n in range(6)]
    assert [reply.status_code for reply in wrong] == [401] * sign_in.GUESSES_A_MINUTE + [429]
    assert guess(apps[0], PASSWORD).status_code == 429
    colleague = {"environ_base": {"REMOTE_ADDR": "127.0.0.2"}}
    assert {guess(apps[0], PASSWORD, **colleague).status_code for _ in range(7)} == {303}
