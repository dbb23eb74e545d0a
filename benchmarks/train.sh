#!/bin/sh
# The recipe of the shipped models: train.sh CORPUS OUT. Run it again to go on after an interruption.
set -eu
corpus=$1 out=$2
train() { model=$1; shift; tfskew train "$model" "$corpus"/* --work "$out/work" "$@"; }

lines="--partial arabic-hand --weight moc=2 --weight glosses=1.7 --weight ahte=0.5 --weight arabic-hand=2
       --weight latin-hand=4.5 --weight latin-print=1.3 --weight rendered=3.5"
strips="--partial arabic-hand --partial arabic-print --weight moc=0.7 --weight glosses=0.6 --weight ahte=0.5
        --weight arabic-hand=2.5 --weight latin-hand=3.5 --weight latin-print=1.5 --weight arabic-print=1.2
        --weight rendered=6 --line-model $out/lines-1.onnx"

train lines -o "$out/lines-1.onnx" $lines --steps 28000
train lines -o "$out/lines-2.onnx" $lines --steps 12000 --rate 0.0015 --start "$out/work/lines-1.pt"
train lines -o "$out/lines.onnx" $lines --steps 2400 --rate 0.0003 --rendered 300 --start "$out/work/lines-2.pt"
# Each round tells the next which way up the lines without a baseline are.
train strips -o "$out/strips-1.onnx" $strips --steps 3000
train strips -o "$out/strips-2.onnx" $strips --steps 14000 --start "$out/work/strips-1.pt" --strip-model "$out/strips-1.onnx"
train strips -o "$out/strips-3.onnx" $strips --steps 8000 --rate 0.0015 --start "$out/work/strips-2.pt" --strip-model "$out/strips-2.onnx"
train strips -o "$out/strips.onnx" $strips --steps 2400 --rate 0.0003 --rendered 300 --start "$out/work/strips-3.pt" --strip-model "$out/strips-3.onnx"
train gabor -o "$out/gabor.npz" --line-model "$out/lines.onnx"
train spacing -o "$out/spacing.json" --rendered 0
