# What the scripts in this directory share. They source it from the root of the repository.

group=io/github/ovcsort
dependency_plugin=org.apache.maven.plugins:maven-dependency-plugin:3.8.1

fail() {
  echo "$1" >&2
  exit 1
}

# Makes $1 a Maven repository that has nothing of ovc-sort, and shares all else with ~/.m2 through links.
scratch_repository() {
  local from=$HOME/.m2/repository to=$1 own entry
  for own in ${group//\// }; do
    mkdir -p "$to"
    for entry in "$from"/*; do
      [[ ! -d $entry || $entry == "$from/$own" ]] || ln -s "$entry" "$to"
    done
    from+=/$own
    to+=/$own
  done
}

# Clones this repository into $2, by its URL, and checks out the commit $1.
clone() {
  local commit
  commit=$(git rev-parse --verify --quiet "$1^{commit}") || fail "\"$1\" is not a commit. Name a tag, a branch or a hash."
  git clone --quiet --no-checkout "file://$PWD" "$2"
  git -C "$2" checkout --quiet --detach "$commit"
}

# Copies the working tree into $1, less what git ignores.
copy_working_tree() {
  mkdir -p "$1"
  comm -23 <(git ls-files --cached --others --exclude-standard | sort) <(git ls-files --deleted | sort) |
    tar -c --files-from=- | tar -x -C "$1"
}

# Installs the project $2 into the new scratch repository $1. The rest are options for Maven.
install_into() {
  scratch_repository "$1"
  (cd "$2" && quick_mvn "$1" -Dmaven.test.skip "${@:3}" install)
}

# Runs Maven on the repository $1. A short build ends sooner without the optimizing compiler.
quick_mvn() {
  MAVEN_OPTS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC ${MAVEN_OPTS:-}" mvn -B -q -Dmaven.repo.local="$1" "${@:2}"
}
