#!/bin/sh
# Shows the gate on a throwaway repository. Usage: demo.sh SARIF-FILE, with strgate on the PATH.
set -eu

examples=$(cd "$(dirname "$0")" && pwd)
sarif=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
repository=$(mktemp -d)
trap 'rm -rf "$repository"' EXIT

# Keep the user's git settings, and those of a hook that runs this, out of it.
unset $(git rev-parse --local-env-vars)
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1

commit() {
    git add .
    git -c user.name=demo -c user.email=demo@example.invalid commit --quiet --message "$1"
}

apply() {
    printf '\n== %s\n\n' "$2"
    git apply "$examples/$1"
    git --no-pager diff --unified=1 | tail -n +3
    commit "$2"
}

check() {
    expected=$1 status=0
    shift
    printf '\n$ strgate check --base main\n'
    strgate check --base main --head HEAD "$@" || status=$?
    echo "exit status $status"
    [ "$status" = "$expected" ] || { echo "demo: expected exit status $expected" >&2; exit 1; }
}

cp "$examples"/notes/* "$repository"
cd "$repository"
git init --quiet --initial-branch main
commit "Add the notes tool"
git checkout --quiet -b suffix

apply overflow.patch "A change to path.c overflows a buffer in main.c, and is blocked"
check 1 --report "sarif:$sarif"

apply fix.patch "The fix passes, although greet() still has its old fault"
check 0

printf '\nThe SARIF report of the blocked change is %s\n' "$sarif"
