// The body of submit.sh. Whatever sbatch prints, it ends with both jobs recorded, with neither in the queue, or with a
// file that says that it cannot tell.

export const JOBS_FILE = "jobs.txt";

/** Exists while jobs may be in the queue that `JOBS_FILE` does not list. It holds the clusters that they were sent to. */
export const UNSURE_FILE = "submitting.txt";

export const SUBMIT_BODY = String.raw`# These would make sbatch wait for the jobs, or change the array.
unset SBATCH_WAIT SBATCH_ARRAY_INX SBATCH_TEST_ONLY
# These would hide jobs from squeue and scancel.
unset $(compgen -v SQUEUE_) $(compgen -v SCANCEL_)

# The clusters that sbatch may choose from, if any are named.
clusters=$(printenv SBATCH_CLUSTERS || printenv SLURM_CLUSTERS || true)
named=$({ sed -n 's/^#SBATCH//p' shard.sh; echo " $*"; } | sed -nE 's/.* (-M ?|--clusters?[= ])([^ ]+).*/\2/p' | tail -n 1)
[ -z "$named" ] || clusters=$named

# Prints each job number in the input, as NUMBER or NUMBER;CLUSTER. A site's wrapper of sbatch may print other lines too.
numbers_in() {
  sed -E -e $'s/\033\\[[0-9;]*m//g' -e 's/^[[:space:]]+|[[:space:]]+$//g' \
    -e 's/^Submitted batch job ([0-9]+) on cluster /\1;/' -e 's/^Submitted batch job //' |
    { grep -E '^[0-9]+(;[^[:space:]]+)?$' || true; } | sort -u
}

# Prints the newest job of script $1 that is in the queue from this folder, unless it was sent before or before the array.
find_in_queue() {
  local listing id state place kind suffix= newest=@{array%%;*} found=
  listing=$(squeue @{clusters:+"--clusters=$clusters"} --all --user="$UID" --format='%i|%T %r|%Z') || return 1
  while IFS='|' read -r id state place; do
    if [[ $id == CLUSTER:* ]]; then suffix=";@{id#CLUSTER: }"; fi
    [[ $id == [0-9]* && $place -ef . ]] || continue
    if [[ $id == *_* ]]; then kind=shard.sh; else kind=merge.sh; fi
    id=@{id%%_*}
    if [[ $kind == "$1" && $id -gt $newest ]] && ! grep -qsE "^$id(;|$)" ${JOBS_FILE}; then
      newest=$id found=$id$suffix
    fi
  done <<<"$listing"
  echo "$found"
}

# Sends script $1 with the other arguments, and sets "job" to its number, or to nothing if it is not in the queue.
send() {
  local script=$1 said status=0
  shift
  said=$(sbatch --parsable "$@" "$script" 2>&1) || status=$?
  job=$(numbers_in <<<"$said")
  [ "$said" = "$job" ] || echo "$said" >&2
  if [[ $status == 0 && -n $job && $job != *$'\n'* ]]; then return; fi
  # sbatch may keep the number to itself, and may fail after it has queued the job.
  if ! job=$(find_in_queue "$script"); then
    job=
    [[ $status != 0 && -z $(numbers_in <<<"$said") ]] || is_unsure=yes
  fi
  # A controller that was too busy to answer may still take the job.
  if [[ $said =~ [Tt]imed.out|Zero.Bytes ]]; then is_unsure=yes; fi
  [[ -n $job || $status != 0 ]] || echo "sbatch gave no job number for $script, and none was found in the queue." >&2
}

give_up() {
  [ -n "$is_unsure" ] || rm -f ${UNSURE_FILE}
  exit 1
}

is_unsure= array=0
echo "$clusters" >${UNSURE_FILE}
send shard.sh "$@"
array=$job
[ -n "$array" ] || give_up

# The merge must go to the cluster that took the array.
if [[ $array == *';'* ]]; then clusters=@{array#*;}; fi
send merge.sh "$@" @{clusters:+"--clusters=$clusters"} --dependency="afterok:@{array%%;*}" --kill-on-invalid-dep=yes
merge=$job
if [ -z "$merge" ]; then
  # A merge that was queued after all ends with its array.
  is_unsure=
  scancel @{clusters:+"--clusters=$clusters"} "@{array%%;*}" || {
    is_unsure=yes
    echo "The shards are in the queue as job $array, without their merge, and could not be cancelled." >&2
  }
  give_up
fi
echo "Submitted the shards as job $array, and their merge as job $merge."
printf '%s\n' "$array" "$merge" >${JOBS_FILE}
rm -f ${UNSURE_FILE}
`
  // In the text above, @{ stands for bash's ${, which a template would read as its own.
  .replaceAll("@{", () => "${");
