#!/bin/sh
# Trains the shipped models further: train.sh SPLIT OUT [STAGE...]. Run it again to go on after an interruption.
set -eu
split=$1 out=$2
shift 2
# Spares the allocator from returning each step's tensors to the system.
export MALLOC_MMAP_THRESHOLD_=1000000000 MALLOC_TRIM_THRESHOLD_=2000000000
export OMP_NUM_THREADS=1
train() { model=$1; shift; tfskew train "$model" --work "$out/work" --rendered 2000 "$split"/train/* "$@"; }
weights() { for weight in "$@"; do printf -- '--weight %s ' "$weight"; done; }
harden() { model=$1; shift; python "$(dirname "$0")/harden.py" "$model" --work "$out/work" "$split"/train/* "$@"; }

shipped=$(dirname "$0")/../ocrd_tfskew/models
finder=${FINDER:-$shipped/lines.onnx}

# Runs only if it is named. To use its result, give it to the other stages as FINDER.
lines() {
    train lines -o "$out/finder.onnx" --start "$shipped/lines.onnx" --steps 12000 --rate 0.0008 --partial arabic-hand \
        $(weights moc=2.4 glosses=2.6 ahte=0.2 arabic-hand=1.2 latin-hand=2.2 latin-print=0.4 columns=0.3 cyrillic=1 \
            early-print=1.2 fraktur=1.8 greek-hand=0.5 interlinear=2.2 letters=1 medieval=2.4 tables=2 typescript=1.2 \
            rendered=8)
}

# Runs only if it is named. A finder from `lines` needs it: give that as FINDER, and then its result to the other stages.
specks() {
    harden lines --start "$finder" -o "$out/despeckled.onnx"
}

strips() {
    train strips "$split/unseen/Tibt" -o "$out/unhardened.onnx" --start "$shipped/strips.onnx" \
        --strip-model "$shipped/strips.onnx" --rendered 1000 --steps 7000 --rate 0.0015 \
        --partial arabic-hand --typewritten typescript \
        $(weights moc=0.6 glosses=0.6 ahte=0.4 arabic-hand=2.2 arabic-print=1.2 arabic-science=0.2 latin-hand=2.2 \
            latin-print=0.8 columns=0.1 cyrillic=1 early-print=1.8 fraktur=2.2 greek-hand=1.5 interlinear=0.6 letters=0.8 \
            medieval=2 other-scripts=1.5 tables=0.4 typescript=1 Tibt=0.7 rendered=9)
    harden strips "$split/unseen/Tibt" --start "$out/unhardened.onnx" -o "$out/strips.onnx" --steps 20000 --rate 0.0012
}

judge() {
    train judge -o "$out/judged.onnx" --line-model "$finder" --start "$shipped/lines.onnx" \
        --strip-model "$out/strips.onnx" --pages 7000 --steps 18000 \
        --partial arabic-hand --typewritten typescript --running-text tables --running-text ahte \
        $(weights moc=1.8 glosses=1.6 ahte=0.2 arabic-hand=1.3 latin-hand=2.2 latin-print=1 columns=0.4 cyrillic=0.8 \
            early-print=2.2 fraktur=4.2 greek-hand=0.3 interlinear=1.2 letters=0.8 medieval=2.6 tables=1.8 typescript=2 \
            rendered=12)
}

rehearsal() {
    train rehearsal -o "$out/rehearsal.npz" --line-model "$out/judged.onnx" --strip-model "$out/strips.onnx" --pages 360 \
        $(weights moc=1.4 glosses=1.4 ahte=0.4 arabic-hand=1.6 latin-hand=2.6 latin-print=0.8 columns=0.4 cyrillic=0.8 \
            early-print=1.6 fraktur=2.4 greek-hand=0.6 interlinear=1.4 letters=1 medieval=2.6 tables=1.4 typescript=1.4 \
            rendered=5)
}

doubts() {
    unseen=$(ls -d "$split"/tune/* | grep -v -e newspaper -e arabic-letters)
    tfskew train doubts $unseen -o "$out/lines.onnx" --line-model "$out/judged.onnx" --strip-model "$out/strips.onnx" \
        --work "$out/work" --rendered 130 --weight rendered=9 --pages 380 --partial arabic-hand
}

for stage in ${*:-strips judge rehearsal doubts}; do
    "$stage"
done
