import numpy as np
import pytest
from drawing import require
from scipy import ndimage, signal

from ocrd_tfskew.timefreq.distribution import analytic, distribution
from ocrd_tfskew.timefreq.kernels import KERNELS, LAG_WINDOW, TIME_WINDOW

N = 256
TIME, FREQUENCIES = np.arange(N), np.arange(N) / (2 * N)


def atom(at, frequency, width=8.0, chirp=0.0):
    t = TIME - at
    return np.exp(-(t**2) / (2 * width**2) + 2j * np.pi * (frequency * t + chirp * t**2))


SIGNAL = atom(112, 0.17, chirp=0.001) + 0.7 * atom(142, 0.3)


def ours(name, x=SIGNAL, frequencies=FREQUENCIES):
    return distribution(x[None], KERNELS[name], frequencies)[0]


def assert_close(found, wanted, share=1e-4):
    assert np.abs(found - wanted).max() <= share * np.abs(wanted).max()


@pytest.fixture(scope="module")
def tftb():
    from importlib.util import find_spec

    require(find_spec("tftb"), "tftb")
    from tftb.processing import cohen

    return cohen


def test_analytic_signal_is_scipys():
    for count in (63, 64):
        real = np.random.default_rng(0).normal(size=(3, count))
        assert_close(analytic(real), signal.hilbert(real))


def test_wigner_ville_is_tftbs(tftb):
    assert_close(ours("wigner-ville"), tftb.WignerVilleDistribution(SIGNAL).run()[0].T)


def test_pseudo_and_smoothed_wigner_ville_are_tftbs(tftb):
    pseudo = tftb.PseudoWignerVilleDistribution(SIGNAL, fwindow=LAG_WINDOW).run()[0].T
    assert_close(ours("pseudo-wigner-ville"), pseudo)
    # tftb's own smoothed version puts each lag one place off, so its pseudo version is smoothed here.
    assert_close(
        ours("smoothed-pseudo-wigner-ville"), ndimage.convolve1d(pseudo, TIME_WINDOW / TIME_WINDOW.sum(), axis=0)
    )


def test_margenau_hill_and_its_pseudo_version_are_tftbs(tftb):
    # Even lags alone give half the value, on the half of the frequency axis that an analytic signal fills.
    theirs = tftb.MargenauHillDistribution(SIGNAL, n_fbins=2 * N).run()[0].T
    assert_close(2 * ours("margenau-hill"), theirs[:, :N])
    # tftb's own pseudo version is one lag off too.
    window = np.interp(np.fft.fftfreq(2 * N, 1 / N), np.arange(-45, 46), LAG_WINDOW, left=0, right=0)
    assert_close(2 * ours("pseudo-margenau-hill"), np.fft.fft(np.fft.ifft(theirs) * window).real[:, :N], 1e-3)


def test_spectrogram_is_tftbs(tftb):
    theirs = tftb.Spectrogram(SIGNAL, fwindow=LAG_WINDOW).run()[0].T  # counts time from 1
    assert_close(2 * ours("spectrogram", frequencies=np.arange(N // 2) / N)[50:200], theirs[51:201, : N // 2])


@pytest.mark.parametrize(
    ("name", "kernel"),
    [
        ("choi-williams", lambda xi, tau: np.exp(-4 * np.pi**2 * xi**2 * tau**2 / 3.6)),
        ("born-jordan", lambda xi, tau: np.sinc(xi * (np.abs(tau) + 1))),
        (
            "zhao-atlas-marks",
            lambda xi, tau: (
                np.interp(tau / 2, np.arange(-45, 46), LAG_WINDOW, 0, 0)
                * (np.abs(tau) + 1)
                * np.sinc(xi * (np.abs(tau) + 1))
            ),
        ),
    ],
)
def test_those_that_tftb_lacks_are_its_wigner_ville_under_the_papers_kernel(tftb, name, kernel):
    ambiguity = np.fft.fft(np.fft.ifft(tftb.WignerVilleDistribution(SIGNAL).run()[0].T), axis=0)
    weights = kernel(np.fft.fftfreq(N)[:, None], 2 * np.fft.fftfreq(N, 1 / N))
    assert_close(ours(name), np.fft.fft(np.fft.ifft(ambiguity * weights, axis=0)).real, 0.02)


@pytest.mark.parametrize("name", KERNELS)
def test_is_real_and_moves_with_the_signal(name):
    moved = np.roll(SIGNAL, 7) * np.exp(2j * np.pi * FREQUENCIES[20] * TIME)
    assert np.isrealobj(ours(name))
    assert_close(ours(name, moved)[7:], np.roll(ours(name), 20, axis=1)[:-7])


@pytest.mark.parametrize("name", ["wigner-ville", "margenau-hill", "choi-williams", "born-jordan"])
def test_peak_does_not_change_with_scale(name):
    assert ours(name, atom(128, 0.12, 16) / np.sqrt(2)).max() == pytest.approx(
        ours(name, atom(128, 0.24, 8)).max(), rel=0.04
    )


@pytest.mark.parametrize("name", sorted(KERNELS.keys() - {"zhao-atlas-marks"}))
def test_keeps_the_energy(name):
    assert ours(name).sum() / N == pytest.approx(np.sum(np.abs(SIGNAL) ** 2))


def test_only_the_spectrogram_is_never_negative():
    assert [name for name in KERNELS if ours(name).min() > -1e-9] == ["spectrogram"]


def test_only_margenau_hill_is_zero_where_the_signal_is():
    gapped = np.where(TIME == 125, 0, SIGNAL)
    assert [name for name in KERNELS if np.abs(ours(name, gapped)[125]).max() < 1e-9] == [
        "margenau-hill",
        "pseudo-margenau-hill",
    ]


def test_all_but_the_three_that_smooth_over_time_stay_within_the_signal():
    burst = np.where((TIME > 100) & (TIME < 150), SIGNAL, 0)
    spilling = {name for name in KERNELS if np.abs(ours(name, burst)[np.r_[:101, 150:N]]).max() > 1e-9}
    assert spilling == {"smoothed-pseudo-wigner-ville", "spectrogram", "choi-williams"}


@pytest.mark.parametrize("name", KERNELS)
def test_skipping_times_in_single_precision_changes_nothing(name):
    quick = distribution(
        np.stack([SIGNAL, 2 * SIGNAL]).astype(np.complex64), KERNELS[name], FREQUENCIES[40:200], time_step=8
    )
    assert_close(quick[1], 4 * ours(name)[::8, 40:200])
