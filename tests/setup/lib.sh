# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the set-up scripts share. Progress goes to stderr, so that stdout can
# carry a script's result. Whatever fails says why in one line, and its callers add none.

shopt -s inherit_errexit

cache=${B17X_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/panel-auo-b17x}
setup_dir=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

say() { printf '==> %s\n' "$*" >&2; }
die() { printf 'error: %s\n' "$*" >&2; exit 1; }

# lock NAME: wait for any other run that is making the same cache entry.
lock() {
	local fd

	mkdir -p "$cache/locks"
	exec {fd}>"$cache/locks/$1"
	flock "$fd"
}

# logged LOG COMMAND...: run a long command, with a sign of life now and then.
logged() (
	local log=$1 start=$SECONDS shown=$SECONDS pid

	shift
	"$@" >"$log" 2>&1 &
	pid=$!
	# A command in the background is deaf to Ctrl-C.
	trap 'kill "$pid"; die "interrupted; the next run carries on"' INT TERM
	while kill -0 "$pid" 2>/dev/null; do
		sleep 0.2
		((SECONDS - shown >= 30)) || continue
		shown=$SECONDS
		printf '    %4d s  %s\n' $((SECONDS - start)) "$(tail -n 1 "$log" | cut -c 1-64)" >&2
	done
	wait "$pid" && return
	tail -n 30 "$log" >&2
	die "$1 failed; its output is in $log"
)

# shellcheck source=tests/setup/archive.sh
. "$setup_dir/archive.sh"
