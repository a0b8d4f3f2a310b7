"""The engine's one set of defaults. Rates are per second, densities per square metre, radio values in dB."""

from typing import NamedTuple


class Motion(NamedTuple):
    """`push` is an acceleration's spectral density, `wander` a position's, `keep` the velocity left after a tick."""

    first_speed: float = 0.7
    standing_keep: float = 0.5
    standing_push: float = 0.01
    standing_wander: float = 0.006
    striding_push: float = 0.02
    turning_keep: float = 0.97
    turning_push: float = 0.4
    walking_wander: float = 0.004
    stop_rate: float = 0.25
    go_rate: float = 0.1
    turn_rate: float = 0.15
    straighten_rate: float = 0.2
    mode_trust: float = 0.8  # successive errors are alike, so each says less about the mode
    shared_error: float = 1.5  # how much worse the mean of a tick's detections is than if they were independent
    outlier: float = 8.0  # squared standard deviations beyond which a detection pulls no harder


class Optics(NamedTuple):
    nominal_share: float = 1.0  # of a camera's nominal variance, the part that changes between frames
    footing: float = 0.08  # metres between a box's foot and the person's place
    across: float = 0.03  # a box's error, as a share of its height
    down: float = 0.035


class Association(NamedTuple):
    ghosts: float = 0.01  # in a frame
    visible_odds: float = 6.0  # of being detected, when the same camera has just done so
    hidden_odds: float = 0.15
    burst: float = 0.25  # seconds over which the first gives way to the second
    new_view: float = 0.8  # a camera that has not seen someone lately counts as having missed them this long
    tentative: float = 0.3
    through_wall: float = 0.05
    hit_support: float = 1.5
    swap_scale: float = 1.0
    swap_power: float = 0.8
    pull_power: float = 1.0


class Presence(NamedTuple):
    door_arrivals: float = 0.05
    stray_arrivals: float = 1e-4
    open_arrivals: float = 2e-3
    first_arrivals: float = 0.2
    arrival_patience: float = 30.0  # seconds of watching that the prior is worth
    door_leaving: float = 0.5
    stray_leaving: float = 0.003
    open_leaving: float = 0.03
    outside_leaving: float = 3.0
    leaving_patience: float = 20.0
    miss_scale: float = 0.04  # someone in view stays unseen for t with chance (1 + t / miss_scale) ** -miss_tail
    miss_tail: float = 1.1
    second_view: float = 0.3
    blind_share: float = 0.5
    miss_support: float = 1.0
    origin_trust: float = 0.6
    confirm_above: float = -0.5
    tentative_life: float = 0.5
    show_above: float = 0.5
    forget_below: float = 0.03
    longest_hidden: float = 30.0
    return_rate: float = 1.0
    roaming: float = 0.6  # metres a second
    roaming_share: float = 0.1
    through_wall: float = 0.1


class Radio(NamedTuple):
    passive_fading: float = 6.0
    active_fading: float = 5.0
    passive_trust: float = 0.45  # fading is correlated, so a tick's evidence counts for this much
    active_trust: float = 0.25
    uwb_trust: float = 0.8
    multipath: float = 3.5
    ceiling: float = 0.9  # the best read rate
    oddity: float = 2e-5  # density, per dB, of a read that no geometry explains
    stray_rate: float = 0.1  # how fast the model of a tag on nobody in view follows its reads, a tick
    stray_floor: float = 2e-3
    stray_ceiling: float = 0.5
    stray_spread: float = 14.0
    stray_area: float = 100.0  # square metres over which such a tag's fixes fall
    learning: float = 0.25
    standing_learning: float = 0.1
    body: float = 0.3  # half the width of a person's radio shadow, metres


class Stance(NamedTuple):
    walking_speed: float = 0.25
    heading_doubt: float = 1.0
    turn_to_exhibit: float = 0.15  # a tick
    faces_exhibit: float = 0.9
    forget_facing: float = 0.02


class Naming(NamedTuple):
    unseen_holder: float = 0.1  # weight of "nobody in view" for a tag first heard, against 1 for each track
    newcomer: float = 0.5  # chance that a tag just heard on nobody is on the next new track
    old_stray: float = 0.002  # the same, for one that has been on nobody for long
    stray_patience: float = 4.0
    slip: float = 1e-5  # chance a tick of a swap that the tracker did not notice
    rescue: float = 1e-3
    lost_leak: float = 0.05
    tagged_share: float = 0.75
    standing_trust: float = 0.25  # what is heard of someone who stands soon stops being news
    standing_patience: float = 3.0
    feedback: float = 0.0
    height_spread: float = 0.09
    learn_above: float = 0.8
    act_above: float = 0.8


class Confidence(NamedTuple):
    """Turns the model's probability into one that is right as often as it says."""

    sharpness: float = 0.9
    bias: float = 0.0
    reach: float = 0.6  # the position variance at which a track is as often off its person as on
    reach_power: float = 1.5
    absence: float = 1.0
    doubt: float = 0.01


class Stitching(NamedTuple):
    calm_push: float = 0.03
    lively_push: float = 0.5
    lively_share: float = 0.4
    velocity_memory: float = 5.0
    wander: float = 0.01
    roaming_share: float = 0.02
    gap_chance: float = 0.05
    gap_tail: float = 2.0
    through_wall: float = 0.1
    ghost: float = 0.01
    ghost_fade: float = 0.5
    same_tag: float = 4.0
    other_tag: float = 4.0
    doubt_trust: float = 0.6
    doubt_scale: float = 0.5
    fewest_samples: float = 5.0
    newcomer: float = 0.05
    slip: float = 1e-4
    rescue: float = 1e-5
    trust: float = 1.0
    act_above: float = 0.7
    vague: float = 0.6  # variance, square metres, beyond which a filled gap is left unnamed


class Tuning(NamedTuple):
    motion: Motion = Motion()
    optics: Optics = Optics()
    association: Association = Association()
    presence: Presence = Presence()
    radio: Radio = Radio()
    stance: Stance = Stance()
    naming: Naming = Naming()
    confidence: Confidence = Confidence()
    stitching: Stitching = Stitching()
