# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the set-up scripts share. Progress goes to stderr, so that stdout can
# carry a script's result.

cache=${B17X_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/panel-auo-b17x}
# shellcheck disable=SC2034 # for the scripts
setup_dir=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

say() { printf '==> %s\n' "$*" >&2; }
die() { printf 'error: %s\n' "$*" >&2; exit 1; }

is_debian_12() { grep -qsx 'VERSION_CODENAME=bookworm' /etc/os-release; }

# lock NAME: wait for any other run that is making the same cache entry.
lock() {
	local fd

	mkdir -p "$cache/locks"
	exec {fd}>"$cache/locks/$1"
	flock "$fd"
}

# logged LOG COMMAND...: run a long command, with a sign of life now and then.
logged() {
	local log=$1 start=$SECONDS shown=$SECONDS pid

	shift
	"$@" >"$log" 2>&1 &
	pid=$!
	while kill -0 "$pid" 2>/dev/null; do
		sleep 0.2
		((SECONDS - shown >= 30)) || continue
		shown=$SECONDS
		printf '    %4d s  %s\n' $((SECONDS - start)) "$(tail -n 1 "$log" | cut -c 1-64)" >&2
	done
	wait "$pid" && return
	tail -n 30 "$log" >&2
	die "$1 failed; its output is in $log"
}

# mirror_of SUITE: where this machine's apt gets SUITE from.
mirror_of() {
	# shellcheck disable=SC2016 # apt expands it
	apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' |
		awk -v suite="$1" '$1 == suite && !found++ { print $2 }'
}

# apt_sources SUITE: a source list for SUITE on this machine's mirrors.
apt_sources() {
	local key='[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]' main security

	main=$(mirror_of bookworm)
	security=$(mirror_of bookworm-security)
	[ -n "$main" ] || die "apt has no source for Debian 12 (bookworm)"
	echo "deb $key $main $1 main"
	if [ "$1" = bookworm ] && [ -n "$security" ]; then
		echo "deb $key $security bookworm-security main"
	fi
}

# private_apt SUITE ARCH apt-get|apt-cache ARGUMENT...: apt with lists of its
# own, which leaves the machine's configuration as it is.
private_apt() (
	local state=$cache/apt/$1-$2 options

	is_debian_12 || die "missing: Debian 12's apt, to fetch $2 packages of $1"
	options=(-o "Dir::State::Lists=$state/lists" -o "Dir::Cache=$state/cache"
		 -o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=/dev/null
		 -o Dir::State::Status=/dev/null -o "APT::Architecture=$2"
		 -o "APT::Architectures=$2" -o "APT::Sandbox::User=$(id -un)" -o Acquire::Retries=3)
	lock "apt-$1-$2"
	# Mirrors drop superseded packages, so old lists lead nowhere.
	if [ -z "$(find "$state/updated" -mmin -360 2>/dev/null)" ]; then
		mkdir -p "$state/lists/partial" "$state/cache"
		apt_sources "$1" >"$state/sources.list"
		apt-get "${options[@]}" -qq --error-on=any update >&2 ||
			die "cannot read the package lists of $1"
		touch "$state/updated"
	fi
	"$3" "${options[@]}" "${@:4}"
)

# unpack_debs SUITE ARCH DIRECTORY PACKAGE...: download and unpack, not install.
unpack_debs() (
	local debs deb

	say "Downloading into the cache ($1, $2): ${*:4}"
	mkdir -p "$3"
	debs=$(mktemp -d "$cache/download.XXXXXX")
	trap 'rm -rf "$debs"' EXIT
	(cd "$debs" && private_apt "$1" "$2" apt-get -qq download "${@:4}") ||
		die "cannot download ${*:4}"
	for deb in "$debs"/*.deb; do
		dpkg-deb -x "$deb" "$3"
	done
)
