# The steps of .ci/run that use the library from outside, as the projects under consumers/ do.

# Installs a clone of the last commit into a scratch repository, once for all of these steps.
packages() {
  [[ -z ${repository:-} ]] || return 0
  repository=$scratch_root/repository
  clone HEAD "$scratch/clone"
  install_into "$repository" "$scratch/clone" -Prelease
  cp "$scratch/clone/cli/target/runtime.classpath" "$scratch_root"

  local installed=$repository/$group artifact jar
  version=$(basename "$installed"/ovc-sort-bom/*/)
  # What is installed is the BOM and what it lists, no more and no less.
  diff <(grep -oP '(?<=<artifactId>)[^<]+' "$installed/ovc-sort-bom/$version"/*.pom | sort) <(ls "$installed") ||
    fail "The BOM (<) and the installed artifacts (>) differ. CONTRIBUTING.md says how to add a module."
  for artifact in $(ls "$installed" --ignore=ovc-sort-bom); do
    jar=$installed/$artifact/$version/$artifact-$version
    [[ -f $jar-sources.jar && -f $jar-javadoc.jar ]] || fail "$artifact lacks its sources or its Javadoc."
    ! grep /internal/ <(jar tf "$jar-javadoc.jar") || fail "The Javadoc of $artifact shows internal packages."
  done
}

# One dependency is enough: on the class path and the module path, on JDK 17, and on virtual threads in the newest JDK.
plain_consumer() {
  packages
  cp -r consumers/plain "$scratch"
  local project=$scratch/plain
  build_consumer "$project"
  diff <(ls "$project/target/dependency" | sed 's/-[0-9].*//') - <<END || fail "A user gets other jars (<) than these (>)."
jackson-annotations
jackson-core
jackson-databind
jspecify
lz4-java
ovc-sort-core
ovc-sort-reactor
reactive-streams
reactor-core
END

  install_if_missing openjdk-17-jdk-headless "$(java_of 17)"
  local newest
  newest=$(jdks | tail -1 | cut -d' ' -f1)
  ((newest >= 21)) || fail "Virtual threads need JDK 21 or later. Install one under /usr/lib/jvm, or point JAVA_HOME at one."
  on_both_paths "$project" platform "$(java_of 17)"
  on_both_paths "$project" virtual "$(java_of "$newest")" -Dreactor.schedulers.defaultBoundedElasticOnVirtualThreads=true
}

# Runs the project $1, expecting threads of the kind $2, with the java command that follows.
on_both_paths() {
  local target=$1/target threads=$2 java=(timeout 300 "${@:3}" -Xmx32m)
  "${java[@]}" -cp "$target/classes:$target/dependency/*" shop.SortPastTheHeap class-path "$threads"
  "${java[@]}" -p "$target/classes:$target/dependency" -m shop/shop.SortPastTheHeap module-path "$threads"
}

# The recipes for RxJava, Kotlin's Flow and the JDK's.
adapters() {
  packages
  cp -r consumers/adapters "$scratch"
  build_consumer "$scratch/adapters"
  local target=$scratch/adapters/target main
  for main in JavaRecipes KotlinRecipeKt; do
    timeout 300 java -cp "$target/classes:$target/dependency/*" shop.$main
  done
}

# A WebFlux service with Boot's own Reactor and Jackson, and with the Jackson that earlier releases of Boot 3 pin.
spring_boot() {
  packages
  install_if_missing postgresql "$(compgen -G '/usr/lib/postgresql/*/bin/initdb' | tail -1)"
  under_boot 4.2.0 true
  under_boot 3.5.16 true
  under_boot 3.5.16 false -Djackson-bom.version=2.19.2
}

# Runs the service under Boot $1, where $2 says whether Jackson 3 should work. The rest are options for Maven.
under_boot() {
  local project
  project=$(mktemp -d -p "$scratch")
  cp -r consumers/spring-boot/. "$project"
  sed -i "/<parent>/,/<\/parent>/s|<version>.*<|<version>$1<|" "$project/pom.xml"
  build_consumer "$project" "${@:3}"
  ls "$project/target/dependency" | grep -E '^(reactor-core|jackson-(annotations|databind))' | xargs
  local packer
  for packer in $(grep -oE '(lz4-java|snappy-java|zstd-jni)-[^/:]*jar' "$scratch_root/runtime.classpath"); do
    [[ -f $project/target/dependency/$packer ]] || fail "A user of the Kafka jar does not get $packer, as the command does."
  done
  # pg_virtualenv starts a PostgreSQL on loopback for one command, and then removes it.
  local target=$project/target
  mkdir "$project/tmp"
  pg_virtualenv -t timeout 600 java -Djava.io.tmpdir="$project/tmp" -Xmx256m -XX:+ExitOnOutOfMemoryError -XX:TieredStopAtLevel=1 \
    -Dio.netty.leakDetection.level=paranoid -Dio.netty.leakDetection.targetRecords=0 \
    -cp "$target/classes:$target/test-classes:$target/dependency/*" shop.Check "$project" "$2" | tee "$project/printed"
  ! grep -q LEAK "$project/printed" || fail "The service has lost a buffer of Netty's."
}

# Compiles the project $1, and copies the jars that it runs with into target/dependency.
build_consumer() {
  (cd "$1" && quick_mvn "$repository" -Dovc-sort.version="$version" "${@:2}" \
    test-compile "$dependency_plugin:copy-dependencies")
}

# Prints the major version and the home of each JDK, oldest first.
jdks() {
  local home
  for home in /usr/lib/jvm/* ${JAVA_HOME:+"$JAVA_HOME"}; do
    [[ ! -x $home/bin/java ]] || echo "$(grep -oP '^JAVA_VERSION="\K\d+' "$home/release") $home"
  done | sort -n
}

java_of() {
  jdks | sed -n "s|^$1 \(.*\)|\1/bin/java|p" | tail -1
}
