# shellcheck shell=bash
# What the test install/prefix and ci/package both check. Run these in an empty folder.

consumer=$(realpath "$(dirname "${BASH_SOURCE[0]}")/consumer")

# fails_check COMMAND...: it must end with the status of a failed check.
fails_check() {
    local status=0
    "$@" >/dev/null || status=$?
    ((status == 1)) || {
        echo "expected exit status 1, found $status: $*" >&2
        return 1
    }
}

# check_main_job PROGRAM: leaves case.json, its results in right.csv, and others in wrong.csv.
check_main_job() {
    "$1" new
    "$1" run case.json -o right.csv
    "$1" compare case.json right.csv
    sed 's/"steepness": 0.75/"steepness": 0.7/' case.json >other.json
    "$1" run other.json -o wrong.csv
    fails_check "$1" compare case.json wrong.csv
}

# check_consumer PROGRAM..., after check_main_job
check_consumer() {
    for program in "$@"; do
        "$program" case.json right.csv
        fails_check "$program" case.json wrong.csv
    done
}

# check_cmake_consumer CMAKE_OPTION...
check_cmake_consumer() {
    cmake -S "$consumer" -B consumer --log-level=WARNING "$@"
    cmake --build consumer --parallel "$(nproc)" --target with_shared with_static
    check_consumer consumer/with_shared consumer/with_static
    [[ $(ldd consumer/with_shared) == *libmasref.so* && $(ldd consumer/with_static) != *libmas* ]]
}

check_pkg_config() {
    local -x PKG_CONFIG_PATH=$1/pkgconfig
    local shared static compile
    read -ra compile <<<"${CC:-cc} ${CFLAGS:-} -std=c11 -pedantic -Wall -Werror"
    read -ra shared < <(pkg-config --cflags --libs masreports)
    read -ra static < <(pkg-config --cflags --libs --static masreports | sed -E 's/-l(mas\w+)/-l:lib\1.a/g')
    # Every public header must do without the private ones.
    find "$(pkg-config --variable includedir masref)"/mas{ref,oracle,reports} -name '*.h' \
        -printf '#include "%p"\n' >headers.c
    "${compile[@]}" -o pkg_shared "$consumer/main.c" headers.c "${shared[@]}" "-Wl,-rpath,$1"
    "${compile[@]}" -o pkg_static "$consumer/main.c" "${static[@]}"
    check_consumer ./pkg_shared ./pkg_static
}

# check_prefix PREFIX [OPTION_OF_VERIFY...]: spoils one case there, to see that it is the one run.
check_prefix() {
    local prefix=$1 masref=$1/bin/masref data=$1/share/masref
    check_main_job "$masref"
    "$masref" verify "${@:2}"
    sed -i '2s/,[^,]*$/,-1/' "$data/cases/case-study-1-table-6/expected.csv"
    fails_check "$masref" verify "${@:2}"

    "$masref" reference man | cmp - "$prefix/share/man/man1/masref.1"
    "$masref" reference schema | cmp - "$data/schemas/case.schema.json"
    for file in "$consumer"/../../../{schemas,r}; do
        diff -r --exclude=case.schema.json "$file" "$data/${file##*../}"
    done
    check_cmake_consumer "-DCMAKE_PREFIX_PATH=$prefix"
    check_pkg_config "$(dirname "$(find "$prefix" -name libmasref.a)")"
}
