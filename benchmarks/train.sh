#!/bin/sh
# The recipe of the shipped models: train.sh SPLIT OUT [STAGE...]. Run it again to go on after an interruption.
set -eu
split=$1 out=$2
shift 2
# Spares the allocator from returning each step's tensors to the system.
export MALLOC_MMAP_THRESHOLD_=1000000000 MALLOC_TRIM_THRESHOLD_=2000000000
export OMP_NUM_THREADS=1 # the two networks train side by side
train() { model=$1; shift; tfskew train "$model" "$split"/train/* "$@" --work "$out/work" --rendered 900; }
weights() { for weight in "$@"; do printf -- '--weight %s ' "$weight"; done; }

# Training goes on from the weights in an earlier commit: first MODEL COMMIT.
first() {
    mkdir -p "$out"
    [ -s "$out/$1-0.onnx" ] || git show "$2:ocrd_tfskew/models/$1.onnx" > "$out/$1-0.onnx"
}

lines() {
    first lines 2e11095
    train lines -o "$out/lines-1.onnx" --start "$out/lines-0.onnx" --steps 22000 --rate 0.0018 --partial arabic-hand \
        $(weights moc=2.2 glosses=2.4 ahte=0.2 arabic-hand=1.2 latin-hand=2.2 latin-print=0.4 columns=0.3 cyrillic=1 \
            early-print=1.2 fraktur=1.8 greek-hand=0.4 interlinear=2.2 letters=1 medieval=2.4 tables=2 typescript=1.2 \
            rendered=5)
}

train_strips() {
    first lines 2e11095
    first strips 7debe49 # the last that has seen no Tibetan
    train strips "$@" \
        --line-model "$out/lines-0.onnx" --strip-model "$out/strips-0.onnx" --partial arabic-hand --typewritten typescript \
        $(weights moc=0.6 glosses=0.6 ahte=0.4 arabic-hand=2.2 arabic-print=1.2 arabic-science=0.2 latin-hand=2.2 \
            latin-print=0.8 columns=0.1 cyrillic=1 early-print=1.8 fraktur=2.2 greek-hand=1.5 interlinear=0.6 letters=0.8 \
            medieval=2 other-scripts=1.5 tables=0.4 typescript=1 rendered=9)
}

# The first model shows how a script fares that training has not seen; the shipped one then learns that too.
strips() {
    train_strips -o "$out/strips-1.onnx" --start "$out/strips-0.onnx" --steps 9000 --rate 0.0025
    train_strips "$split/unseen/Tibt" --weight Tibt=0.7 -o "$out/strips.onnx" --start "$out/strips-1.onnx" \
        --steps 1600 --rate 0.001
}

judge() {
    train judge -o "$out/lines-2.onnx" --line-model "$out/lines-1.onnx" --strip-model "$out/strips.onnx" --pages 6400 \
        --steps 11000 --partial arabic-hand --typewritten typescript --running-text tables --running-text ahte \
        $(weights moc=1.8 glosses=1.6 ahte=0.2 arabic-hand=1.3 latin-hand=2.2 latin-print=1 columns=0.4 cyrillic=0.8 \
            early-print=2.2 fraktur=4.2 greek-hand=0.3 interlinear=1.2 letters=0.8 medieval=2.6 tables=1.8 typescript=2 \
            rendered=10)
}

rehearsal() {
    train rehearsal -o "$out/rehearsal.npz" --line-model "$out/lines-2.onnx" --strip-model "$out/strips.onnx" --pages 360 \
        $(weights moc=1.4 glosses=1.4 ahte=0.4 arabic-hand=1.6 latin-hand=2.6 latin-print=0.8 columns=0.4 cyrillic=0.8 \
            early-print=1.6 fraktur=2.4 greek-hand=0.6 interlinear=1.4 letters=1 medieval=2.6 tables=1.4 typescript=1.4 \
            rendered=5)
}

doubts() {
    unseen=$(ls -d "$split"/tune/* | grep -v -e newspaper -e arabic-letters)
    tfskew train doubts $unseen -o "$out/lines.onnx" --line-model "$out/lines-2.onnx" --strip-model "$out/strips.onnx" \
        --work "$out/work" --rendered 0 --pages 240 --partial arabic-hand
}

networks() {
    train lines -o "$out/work/prepared.onnx" --steps 1 # so that the two do not prepare the same pages at once
    first lines 2e11095
    lines &
    strips
    wait $!
}

for stage in ${*:-networks judge rehearsal doubts}; do
    "$stage"
done
