# What makes Java start sooner. The launcher sources this, and each function adds options to `fast`.

# Java's second compiler pays only on large input. It is left out where all that the arguments name
# is on this machine, and at most 32 MB. On a few cores it otherwise takes half of all the time, so
# there it compiles only the hottest code, in smaller pieces.
choose_compilers() {
  local word last= paths=() known=yes
  for word in ${ours[@]+"${ours[@]}"}; do
    if [[ $last == --out || $word == --out=* ]]; then
      :
    elif [[ $word == simulate || $word == --config* || $word == *[*?{]* || $word == *:/* ]]; then
      known=
    elif [[ -e ${word#--*=} ]]; then
      paths+=("${word#--*=}")
    fi
    last=$word
  done
  # Only the first few files are looked at, since a folder may hold a million.
  if [[ -n $known && ${#paths[@]} != 0 && $(find -L "${paths[@]}" 2>/dev/null | head -n 500 | wc -l) -lt 500 &&
    $(du -Lskc -- "${paths[@]}" 2>/dev/null | tail -n 1 | cut -f 1) -le 32768 ]]; then
    fast+=(-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m)
  elif (($(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN) <= 4)); then
    fast+=(-XX:MaxInlineLevel=8 -XX:FreqInlineSize=100 -XX:InlineSmallCode=800
      -XX:Tier4InvocationThreshold=100000 -XX:Tier4MinInvocationThreshold=10000
      -XX:Tier4CompileThreshold=200000 -XX:Tier4BackEdgeThreshold=200000)
  fi
}

# Where Linux gives large pages on request, a growing heap takes far fewer page faults with them.
use_large_pages() {
  if grep -qs '\[madvise\]' /sys/kernel/mm/transparent_hugepage/enabled; then
    fast+=(-XX:+UseTransparentHugePages)
  fi
}

# An archive of Spark's classes, parsed and verified, halves the time to load them. The first run of
# each command notes the classes that it loads, and the archive is made once that run has ended.
share_classes() {
  local command=${ours[0]:-} folder=$built/classes-shared build key archive noted jars
  [[ ${WAFERSCREEN_SHARE_CLASSES:-true} != false && $command =~ ^[a-z]+$ ]] || return 0
  IFS=: read -ra jars <<<"$(<"$classpath")"
  # Java takes an archive only with the same jars, and a heap whose pointers are as wide.
  build=$({
    grep -F ' (build ' <<<"$version"
    cksum <"$jar"
    date -r "$jar" +%s
    LC_ALL=C TZ=UTC ls -lLn "$jar" "${jars[@]}" 2>&1
  } | cksum | cut -d ' ' -f 1) || return 0
  key=$build-$(pointers)
  find_archive
  if [[ -n $archive ]]; then
    fast+=("-XX:SharedArchiveFile=$archive" -Xshare:auto '-Xlog:cds*=off')
    [[ ! -e $folder/$key.$command ]] || return 0
  fi
  mkdir -p "$folder" 2>/dev/null && [[ -w $folder ]] || return 0
  # After a failure, as on a full disk, the next try waits a day.
  [[ -z $(find "$folder" -name "$key.failed" -mmin -1440) ]] || return 0
  noted=$folder/$key.$$.part
  fast+=("-XX:DumpLoadedClassList=$noted")
  make_archive $$ </dev/null >/dev/null 2>&1 &
}

# Pointers are narrow in a heap below 32 GB. Where the size is near that or unsaid, it stands for itself.
pointers() {
  if [[ $heap =~ ^-Xmx(([1-9]|[12][0-9])[gG]|[12]?[0-9]{1,4}[mM])$ ]]; then echo narrow; else echo "${heap//[^[:alnum:]]/}"; fi
}

# Java crashes on an archive that is cut short, so each has its checksum in its name.
name_for() {
  echo "$folder/$key.$(cksum <"$1" | tr ' ' -).jsa"
}

find_archive() {
  local file
  archive=
  for file in "$folder/$key".*.jsa; do
    if [[ $file == "$(name_for "$file" 2>/dev/null)" ]]; then archive=$file; fi
  done
}

make_archive() {
  local open
  # The caller's files and locks must be free when its command has ended.
  for open in /dev/fd/*; do
    open=${open##*/}
    if ((open > 2 && open < 255)); then eval "exec $open>&-"; fi
  done
  trap 'rm -f "$noted" "$noted".*' EXIT
  while kill -0 "$1"; do sleep 0.5; done
  # A run that ended before it wrote anything says little.
  grep -q datasources/FileFormatWriter "$noted" || return 0
  if command -v flock; then exec 8<"$folder" && flock 8; fi
  # What other builds, other Javas and killed runs have left goes, once it is no longer new.
  find "$folder" -type f \( ! -name "$build-*" -o -name '*.part*' \) -mmin +30 ! -name "${noted##*/}" -delete
  # Another run of the same command may have got there first.
  find_archive
  [[ -z $archive || ! -e $folder/$key.$command ]] || return 0
  sed 's/ id: [0-9]*$//' "$noted" | cat - "$folder/$key.classes" | awk '!/ source: / && !seen[$0]++' >"$noted.list" || true
  # Making it takes half a minute, which a few more classes do not repay.
  if [[ -z $archive ]] || (($(wc -l <"$noted.list") > $(wc -l <"$folder/$key.classes") * 11 / 10)); then
    if ! nice "${jvm[@]}" -Xshare:dump "-XX:SharedClassListFile=$noted.list" "-XX:SharedArchiveFile=$noted.new"; then
      touch "$folder/$key.failed"
      return 0
    fi
    mv "$noted.list" "$folder/$key.classes"
    rm -f "$folder/$key".*.jsa
    mv "$noted.new" "$(name_for "$noted.new")"
  fi
  touch "$folder/$key.$command"
}
