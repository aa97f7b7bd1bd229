# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # lib.sh sets $cache and $setup_dir
# Packages of any Debian suite and architecture, fetched into the cache without root.

# Debian 12 and 13. Testing is left out, because its versions move.
debian_suites=(bookworm bookworm-backports trixie trixie-backports)
keyring=/usr/share/keyrings/debian-archive-keyring.gpg

has_apt() { command -v apt-get >/dev/null && command -v dpkg-deb >/dev/null; }

# download WHAT COMMAND...: run an apt command that uses the network.
download() (
	local what=$1 output cause

	shift
	trap 'die "the download of $what was interrupted; the next run carries on"' INT TERM
	output=$(LC_ALL=C "$@" 2>&1) && return
	cause=$(grep -m 1 '^E: ' <<<"$output" || tail -n 1 <<<"$output")
	die "cannot download $what; the next run carries on. apt says: ${cause#E: }"
)

# own_sources: "RELEASE ADDRESS" for each of this machine's sources that is Debian's.
# shellcheck disable=SC2016 # apt expands the formats
own_sources() {
	local format='$(RELEASE) $(REPO_URI)' main=('Created-By: Packages' 'Component: main')

	# Before its first update, apt knows the releases' names and not whose they are.
	apt-get indextargets --format "$format" "${main[@]}" 'Origin: Debian' | grep -v ' cdrom:' ||
		apt-get indextargets --no-release-info --format "$format" "${main[@]}" |
		grep -E '^(bookworm|trixie|(old)?stable)[ -]' || true
}

# main_mirror: Ubuntu has no source of Debian's, but python-apt-common knows the address.
main_mirror() {
	local template=/usr/share/python-apt/templates/Debian.info mirror=${B17X_MIRROR:-}

	: "${mirror:=$(own_sources | awk '$1 !~ /-/ && !found++ { print $2 }')}"
	: "${mirror:=$(grep -sm 1 '^BaseURI: ' $template | cut -d ' ' -f 2)}"
	[ -n "$mirror" ] || die "apt has no source of Debian's; set B17X_MIRROR to a mirror's address"
	echo "$mirror"
}

# apt_sources SUITE: a source list for SUITE on this machine's mirrors.
apt_sources() {
	local options="[signed-by=$keyring target=Packages]" main security

	main=$(main_mirror) || exit
	security=$(own_sources | awk '$1 ~ /-security$/ && !found++ { print $2 }')
	echo "deb $options $main $1 main"
	if [[ $1 != *-* && -n $security ]]; then
		echo "deb $options $security $1-security main"
	fi
}

# suites: the machine's own comes first, since it goes with the machine's compiler.
suites() {
	{ own_sources | cut -d ' ' -f 1; printf '%s\n' "${debian_suites[@]}"; } |
		grep -xFf <(printf '%s\n' "${debian_suites[@]}") | awk '!seen[$0]++'
}

# private_apt SUITE ARCH apt-get|apt-cache ARGUMENT...: apt with lists of its
# own, which leaves the machine's configuration as it is.
private_apt() {
	local state=$cache/apt/$1-$2

	"$3" -o "Dir::State::Lists=$state/lists" -o "Dir::Cache=$state/cache" \
		-o Dir::Cache::pkgcache=pkgcache.bin -o Acquire::GzipIndexes=false \
		-o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=/dev/null \
		-o Dir::Etc::Preferences=/dev/null -o Dir::Etc::PreferencesParts=/dev/null \
		-o Dir::State::Status=/dev/null -o APT::Default-Release= \
		-o "APT::Architecture=$2" -o "APT::Architectures=$2" \
		-o "APT::Sandbox::User=$(id -un)" "${@:4}"
}

# update_lists SUITE ARCH: comes before private_apt. Mirrors drop superseded
# packages, so old lists lead nowhere.
update_lists() (
	local state=$cache/apt/$1-$2

	lock "apt-$1-$2"
	[ -z "$(find "$state/updated" -mmin -360 2>/dev/null)" ] || return 0
	say "Reading Debian's list of packages ($1, $2)"
	mkdir -p "$state/lists/partial" "$state/cache"
	apt_sources "$1" >"$state/sources.list"
	download "the list of packages ($1, $2)" \
		private_apt "$1" "$2" apt-get -q --error-on=any update || exit
	touch "$state/updated"
)

# dependency SUITE ARCH PACKAGE PATTERN: those that PACKAGE depends on whose names match.
dependency() {
	private_apt "$1" "$2" apt-cache show --no-all-versions "$3" 2>/dev/null |
		sed -n 's/^Depends://p' | tr -s ' ,' '\n' | grep -x "$4"
}

# stock_kernels SUITE ARCH FLAVOUR: "SERIES RELEASE IMAGE-PACKAGE" for each, newest first.
stock_kernels() {
	update_lists "$1" "$2"
	private_apt "$1" "$2" apt-cache pkgnames linux- | "$setup_dir/whole-kernels" "$3"
}

# no_such_kernel WHAT VERSION...: for a kernel that has left the archive, or never was in it.
no_such_kernel() {
	die "$1 is not in Debian's archive, or has left it. These are there:" \
		"$(printf '%s\n' "${@:2}" | sort -uV | paste -sd ' ')"
}

# unpack_debs SUITE ARCH DIRECTORY PACKAGE...: download and unpack, not install.
# What has arrived is kept until it is unpacked, so that apt can carry on from there.
unpack_debs() (
	local what="${*:4} ($1, $2)" name debs deb

	name=$(sha256sum <<<"$what" | cut -c 1-10)
	debs=$cache/downloads/$name
	lock "download-$name"
	update_lists "$1" "$2" || exit
	say "Downloading $what"
	mkdir -p "$3" "$debs"
	if ! (cd "$debs" && download "$what" private_apt "$1" "$2" apt-get -q download "${@:4}"); then
		rm -f "$cache/apt/$1-$2/updated"
		exit 1
	fi
	# An earlier run may have left a version that the lists no longer have.
	for deb in $(private_apt "$1" "$2" apt-get download --print-uris "${@:4}" | cut -d ' ' -f 2); do
		dpkg-deb -x "$debs/$deb" "$3" || die "cannot unpack $debs/$deb"
	done
	rm -r "$debs"
)
