#!/bin/sh
# Installs Debian's Chromium and PostgreSQL where they are missing, and where it can.
set -eu

missing=
if ! command -v chromium-headless-shell >/dev/null && ! command -v chromium >/dev/null; then
    missing="chromium-headless-shell fonts-liberation"
fi
if ! command -v initdb >/dev/null && ! ls /usr/lib/postgresql/*/bin/initdb >/dev/null 2>&1; then
    missing="$missing postgresql"
fi
if [ -z "$missing" ]; then
    exit 0
fi
if [ "$(id -u)" = 0 ] && [ "$(. /etc/os-release 2>/dev/null && echo "$ID")" = debian ]; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
else
    echo "Missing: $missing. Without Chromium, Playwright fetches one." >&2
    echo "Without PostgreSQL, its tests are skipped." >&2
fi
