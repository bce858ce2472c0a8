#!/usr/bin/env bash
# Gradescope runs this once, when it builds the autograder's image.
set -euo pipefail
source="$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)"
export DEBIAN_FRONTEND=noninteractive

# numexam needs Python 3.11 or later. Ubuntu 22.04 comes with 3.10.
find_python() {
    for python in python3 python3.13 python3.12 python3.11; do
        if "$python" -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            return 0
        fi
    done
    return 1
}

install() {
    apt-get install -y --no-install-recommends "$@"
}

if ! find_python; then
    apt-get update
    if python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
        install python3-venv
    elif ! { install software-properties-common gnupg && add-apt-repository -y ppa:deadsnakes/ppa &&
        install python3.12-venv; }; then
        install python3.11-venv # the second choice, because Ubuntu 22.04 has only a release candidate
    fi
    if ! find_python; then
        echo "numexam needs Python 3.11 or later. Choose a newer base image." >&2
        exit 1
    fi
fi

"$python" -m venv "$source/venv"
"$source/venv/bin/python" -m pip install --quiet --disable-pip-version-check --ignore-installed \
    "$source"/numexam-*.whl

# Better to fail now than on the students' sheets.
"$source/venv/bin/python" -P -m numexam.platforms.gradescope.autograder check "$source/.."
echo "The autograder is ready: a printed key earns full marks."
