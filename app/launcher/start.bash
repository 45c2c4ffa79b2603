# shellcheck shell=bash
# Starts the frsim in $FRSIM_HOME/lib with this script's arguments. The first start on each JDK
# leaves a class-data archive in $FRSIM_CACHE, which makes the later ones quick.
# This runs on macOS's bash 3.2 too, and a usual start runs no program but the JVM.

# Follows symbolic links as GNU's readlink -f does, which an older macOS lacks.
real_path() {
  local path=$1
  while cd -P "${path%/*}/" && path=$PWD/${path##*/} && [[ -L $path ]]; do
    path=$(readlink "$path")
    [[ $path == /* ]] || path=./$path
  done
  echo "$path"
}

java=
if [[ -n ${JAVA_HOME:-} ]]; then
  java=$JAVA_HOME/bin/java
else
  rest=${PATH:-}:
  while [[ -n $rest && ! (-f $java && -x $java) ]]; do
    directory=${rest%%:*}
    java=${directory:-.}/java
    rest=${rest#*:}
  done
fi
if [[ ! (-f $java && -x $java) ]]; then
  echo "frsim: needs Java 17 or later, on PATH or in JAVA_HOME" >&2
  exit 2
fi

# With standard input closed, the JVM's first file would take its place and be read as input.
[[ -e /dev/fd/0 || ! -e /dev/fd/1 ]] || exec </dev/null

# In the C locale, or one that is not installed, Java cannot open a file whose name is not ASCII.
letter=$'\303\251'
case ${#letter}:${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
  2:C | 2:POSIX | 2:*[Uu][Tt][Ff]*)
    export LANG=C.UTF-8
    unset LC_ALL LC_CTYPE 2>/dev/null
    ;;
esac

jar=$FRSIM_HOME/lib/frsim-app.jar
jvm=("$java" "@$FRSIM_HOME/lib/jvm.options")

# An archive is found by a link to its JDK, as one path can lead to different JDKs over time.
archive=
for link in "$FRSIM_CACHE"/jdk.*/java; do
  note=${link%/*}/made-for
  if [[ $link -ef $java && ! $java -nt $note && ! $jar -nt $note ]] &&
    read -r made_for <"$note" && [[ $made_for == "$jar" ]]; then
    archive=${link%/*}/classes.jsa
  fi
done
if [[ -z $archive ]] && mkdir -p "$FRSIM_CACHE" 2>/dev/null &&
  directory=$(mktemp -d "$FRSIM_CACHE/jdk.XXXXXX" 2>/dev/null); then
  archive=$directory/classes.jsa
  ln -s "$(CDPATH='' real_path "$java")" "$directory/java"
  "${jvm[@]}" -XX:ArchiveClassesAtExit="$archive" -cp "$jar" org.frsim.app.WarmUp "$directory" \
    </dev/null >/dev/null 2>&1 || rm -f "$archive"
  echo "$jar" >"$directory/made-for"
fi
[[ -f $archive ]] && jvm+=("-XX:SharedArchiveFile=$archive")

# A JVM that cannot start exits with 1, which would read as a failed test. So a set-up that has not
# been seen to work is tried first, unless an agent would then run twice.
setup="${FRSIM_JAVA_OPTIONS:-}|${JAVA_TOOL_OPTIONS:-}|${JDK_JAVA_OPTIONS:-}|${_JAVA_OPTIONS:-}|$(ulimit -v)"
known_good="||||unlimited"
[[ $setup != "$known_good" && -f ${archive%/*}/started-with ]] && read -r known_good <"${archive%/*}/started-with"
if [[ (! -f $archive || $setup != "$known_good") && $setup != *agent* ]]; then
  # shellcheck disable=SC2086 # FRSIM_JAVA_OPTIONS is a list of words.
  if ! complaint=$("${jvm[@]}" ${FRSIM_JAVA_OPTIONS:-} --dry-run -jar "$jar" 2>&1 </dev/null); then
    printf 'frsim: Java cannot start:\n%s\n' "$complaint" >&2
    exit 2
  fi
  [[ -f $archive ]] && { echo "$setup" >"${archive%/*}/started-with"; } 2>/dev/null
fi

# shellcheck disable=SC2086 # FRSIM_JAVA_OPTIONS is a list of words.
exec "${jvm[@]}" ${FRSIM_JAVA_OPTIONS:-} -jar "$jar" "$@"
