#!/usr/bin/env bash
# Fuzzes parsers one after another, on one core. See README.md.
#
# Usage: tools/fuzz/run.sh [SECONDS [PARSER...]]    (default 180 for each of them)
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")"
models=../../tests/data/models
rasters=../../tests/data/rasters
scene=../../src/scene

seconds=${1:-180}
[ $# -gt 1 ] || set -- "$seconds" pbf osm bbox geojson gpx shapefile prj scene style scenario \
    tiff grid picture zip cityjson citygml gltf obj
shift

# Adds one seed that is made of several files.
join() {
    local file
    {
        cat "$1"
        for file in "${@:2}"; do
            printf '\n=next=\n'
            cat "$file"
        done
    } >"$corpus/$(basename "$1")"
}

# Fills the corpus, and sets the names of the files that an input stands for.
seed() {
    FUZZ_FILES=data
    case $1 in
    pbf | osm | geojson | gpx) cp "seeds/street.$1" "$corpus" ;;
    bbox) FUZZ_FILES="cut" && cp seeds/street.{osm,pbf} "$corpus" ;;
    shapefile)
        FUZZ_FILES="a.shp a.dbf a.shx a.cpg a.prj"
        join seeds/street.{shp,dbf,shx,cpg} $rasters/hill.prj
        ;;
    prj)
        FUZZ_FILES=system.prj
        cp $rasters/hill.prj "$corpus"
        tr '\t' '\n' <../../src/formats/crs/esri_samples.tsv | split -l 1 - "$corpus/esri-"
        echo '+proj=utm +zone=32 +ellps=GRS80 +towgs84=1,2,3 +units=m' >"$corpus/proj"
        echo 'urn:adv:crs:ETRS89_UTM32*DE_DHHN2016_NH' >"$corpus/adv"
        ;;
    scene) FUZZ_FILES=scene.toml && cp ../../scenes/*.toml "$corpus" ;;
    style) FUZZ_FILES=style.toml && cp $scene/style/builtin/*.toml "$corpus" ;;
    scenario)
        FUZZ_FILES=scenario.toml
        cp $scene/scenario/builtin/*.toml ../../scenes/scenarios/*.toml "$corpus"
        ;;
    tiff)
        FUZZ_FILES="a.tif a.tfw a.tif.aux.xml"
        cp $rasters/*.tif "$corpus"
        join $rasters/world-file.{tif,tfw,tif.aux.xml}
        ;;
    grid) FUZZ_FILES="a.asc a.prj" && join $rasters/hill.{asc,prj} ;;
    picture)
        FUZZ_FILES="a.png a.wld a.prj"
        join $models/brick.png $rasters/{world-file.tfw,hill.prj}
        ;;
    zip) python3 -m zipfile -c "$corpus/a.zip" $rasters/hill.{asc,prj} seeds/street.gpx &&
        python3 -m zipfile -c "$corpus/b.zip" $rasters/hill.{asc,prj} ;;
    cityjson) cp $models/pyramid.city.json "$corpus" ;;
    citygml) cp $models/pyramid.gml "$corpus" ;;
    gltf) cp $models/pyramid.{gltf,glb} "$corpus" ;;
    obj) FUZZ_FILES="a.obj pyramid.mtl" && join $models/pyramid.{obj,mtl} ;;
    *) echo "there is no parser named $1" >&2 && exit 2 ;;
    esac
}

# The parsers have no unsafe code, so no sanitizer is needed, and with that no nightly compiler.
[ Cargo.lock -nt ../../Cargo.lock ] || cp ../../Cargo.lock .
RUSTC_BOOTSTRAP=1 cargo fuzz build --fuzz-dir . --sanitizer none --codegen-units 16
fuzzer=target/$(rustc --print host-tuple)/release/read

# Each input is written to files, which on a disk takes longer than parsing it.
scratch=$(mktemp -d -p /dev/shm 2>/dev/null || mktemp -d)
trap 'rm -r "$scratch"' EXIT
export FUZZ_FILES FUZZ_FOLDER
status=0
for parser in "$@"; do
    corpus=corpus/$parser
    FUZZ_FOLDER=$scratch/$parser
    mkdir -p "$corpus" "$FUZZ_FOLDER" artifacts
    cp $models/brick.png "$FUZZ_FOLDER"
    seed "$parser"
    log=artifacts/$parser.log
    outcome="nothing found"
    start=$SECONDS
    # A raster within the limits may take 2 GiB as it is stored and 1 GiB as heights.
    "$fuzzer" "$corpus" -max_total_time="$seconds" -max_len=16384 -timeout=30 -rss_limit_mb=4096 \
        -print_final_stats=1 -artifact_prefix="artifacts/$parser-" 2>"$log" ||
        { outcome="see tools/fuzz/$log" && status=1; }
    runs=$(sed -n 's/^stat::number_of_executed_units: *//p' "$log")
    echo "$parser: $runs runs in $((SECONDS - start)) s, $outcome"
done
exit $status
