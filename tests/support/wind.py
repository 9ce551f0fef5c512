"""Cups that turn, on a virtual board's wind pin."""

from tests.support.rig import WIND_PIN

M_PER_PULSE = 0.667


def blow(board, m_s, seconds, closing=(), opening=(), closed_share=0.5, start=0.0):
    """`closing` and `opening` are when the reed bounces: pairs of microseconds after the true edge."""
    period_us = 1e6 * M_PER_PULSE / m_s
    edges = [(delay, index % 2) for index, delay in enumerate((0, *closing))]
    edges += [(period_us * closed_share + delay, 1 - index % 2) for index, delay in enumerate((0, *opening))]
    for turn in range(int(seconds * 1e6 / period_us)):
        for delay_us, level in edges:
            ms, us = divmod(round(start * 1e6 + turn * period_us + delay_us), 1000)
            board.after(ms / 1000, lambda level=level, us=us: board.set_level(WIND_PIN, level, us))


def die_down(board, m_s, seconds):
    """From this speed evenly to nothing."""
    time = 0.0
    while (speed := m_s * (1 - time / seconds)) > 0.3:
        blow(board, speed, 1.001 * M_PER_PULSE / speed, start=time)
        time += M_PER_PULSE / speed
