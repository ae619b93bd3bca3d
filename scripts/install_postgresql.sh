#!/bin/sh
# Installs Debian's PostgreSQL where it can. The tests start their own cluster, or else skip it.
set -eu

if command -v initdb >/dev/null || ls /usr/lib/postgresql/*/bin/initdb >/dev/null 2>&1; then
    exit 0
fi
if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq postgresql
else
    echo "PostgreSQL is not installed, so the tests that need it will be skipped." >&2
fi
