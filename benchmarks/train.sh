#!/bin/sh
# The recipe of the models: train.sh SPLIT OUT [STAGE...]. Run it again to go on after an interruption.
set -eu
split=$1 out=$2
shift 2
# Spares the allocator from returning each step's tensors to the system.
export MALLOC_MMAP_THRESHOLD_=1000000000 MALLOC_TRIM_THRESHOLD_=2000000000
export OMP_NUM_THREADS=1
train() { model=$1; shift; tfskew train "$model" --work "$out/work" --rendered 2000 "$split"/train/* "$@"; }
weights() { for weight in "$@"; do printf -- '--weight %s ' "$weight"; done; }

# Training goes on from the weights in earlier commits: earlier MODEL COMMIT.
earlier() {
    mkdir -p "$out"
    [ -s "$out/$1-$2.onnx" ] || git show "$2:ocrd_tfskew/models/$1.onnx" > "$out/$1-$2.onnx"
}

lines() {
    earlier lines 359e85c
    train lines -o "$out/lines-1.onnx" --start "$out/lines-359e85c.onnx" --line-model "$out/lines-359e85c.onnx" \
        --steps 12000 --rate 0.0008 --partial arabic-hand \
        $(weights moc=2.4 glosses=2.6 ahte=0.2 arabic-hand=1.2 latin-hand=2.2 latin-print=0.4 columns=0.3 cyrillic=1 \
            early-print=1.2 fraktur=1.8 greek-hand=0.5 interlinear=2.2 letters=1 medieval=2.4 tables=2 typescript=1.2 \
            rendered=8)
}

# A quarter of the way back to where it started, the finder errs less than at the end of its training.
average() {
    python "$(dirname "$0")/average.py" --share 0.75 "$out/lines-359e85c.onnx" "$out/lines-1.onnx" "$out/lines-2.onnx"
}

train_strips() {
    earlier lines 2e11095
    earlier strips 7debe49 # the last that has seen no Tibetan
    train strips "$@" --rendered 1000 \
        --line-model "$out/lines-2e11095.onnx" --strip-model "$out/strips-7debe49.onnx" \
        --partial arabic-hand --typewritten typescript \
        $(weights moc=0.6 glosses=0.6 ahte=0.4 arabic-hand=2.2 arabic-print=1.2 arabic-science=0.2 latin-hand=2.2 \
            latin-print=0.8 columns=0.1 cyrillic=1 early-print=1.8 fraktur=2.2 greek-hand=1.5 interlinear=0.6 letters=0.8 \
            medieval=2 other-scripts=1.5 tables=0.4 typescript=1 rendered=9)
}

# The first model shows how a script fares that training has not seen; the shipped one then learns that too.
strips() {
    train_strips -o "$out/strips-1.onnx" --start "$out/strips-7debe49.onnx" --steps 9000 --rate 0.0025
    train_strips "$split/unseen/Tibt" --weight Tibt=0.7 -o "$out/strips.onnx" --start "$out/strips-1.onnx" \
        --steps 1600 --rate 0.001
}

train_judge() {
    train judge "$@" --strip-model "$out/strips.onnx" \
        --partial arabic-hand --typewritten typescript --running-text tables --running-text ahte \
        $(weights moc=1.8 glosses=1.6 ahte=0.2 arabic-hand=1.3 latin-hand=2.2 latin-print=1 columns=0.4 cyrillic=0.8 \
            early-print=2.2 fraktur=4.2 greek-hand=0.3 interlinear=1.2 letters=0.8 medieval=2.6 tables=1.8 typescript=2 \
            rendered=12)
}

# The new finder errs more on glosses than the one that it started from, so the judge ends on the proposals of that one.
judge() {
    earlier lines 359e85c
    train_judge -o "$out/lines-3.onnx" --line-model "$out/lines-2.onnx" --start "$out/lines-359e85c.onnx" \
        --pages 10000 --steps 14000
    train_judge -o "$out/lines-4.onnx" --line-model "$out/lines-359e85c.onnx" --start "$out/lines-3.onnx" \
        --pages 2400 --steps 2000
}

rehearsal() {
    train rehearsal -o "$out/rehearsal.npz" --line-model "$out/lines-4.onnx" --strip-model "$out/strips.onnx" --pages 360 \
        $(weights moc=1.4 glosses=1.4 ahte=0.4 arabic-hand=1.6 latin-hand=2.6 latin-print=0.8 columns=0.4 cyrillic=0.8 \
            early-print=1.6 fraktur=2.4 greek-hand=0.6 interlinear=1.4 letters=1 medieval=2.6 tables=1.4 typescript=1.4 \
            rendered=5)
}

doubts() {
    unseen=$(ls -d "$split"/tune/* | grep -v -e newspaper -e arabic-letters)
    tfskew train doubts $unseen -o "$out/lines.onnx" --line-model "$out/lines-4.onnx" --strip-model "$out/strips.onnx" \
        --work "$out/work" --rendered 130 --weight rendered=9 --pages 380 --partial arabic-hand
}

for stage in ${*:-lines average strips judge rehearsal doubts}; do
    "$stage"
done
