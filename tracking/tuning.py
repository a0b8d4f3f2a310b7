"""The engine's one set of defaults. Rates are per second, densities per square metre, radio values in dB."""

from typing import NamedTuple


class Motion(NamedTuple):
    """`push` is an acceleration's spectral density, `wander` a position's, `keep` the velocity left after a tick."""

    first_speed: float = 0.7
    standing_keep: float = 0.5
    standing_push: float = 0.0045
    standing_wander: float = 0.0068
    striding_push: float = 0.02
    turning_keep: float = 0.975
    turning_push: float = 0.39
    walking_wander: float = 0.0041
    stop_rate: float = 0.26
    go_rate: float = 0.086
    turn_rate: float = 0.13
    straighten_rate: float = 0.2
    mode_trust: float = 0.79  # successive errors are alike, so each says less about the mode
    shared_error: float = 1.5  # how much worse the mean of a tick's detections is than if they were independent
    outlier: float = 13.0  # squared standard deviations beyond which a detection pulls no harder


class Optics(NamedTuple):
    nominal_share: float = 0.965  # of a camera's nominal variance, the part that changes between frames
    footing: float = 0.099  # metres between a box's foot and the person's place
    odd_height: float = 3.0
    across: float = 0.024  # a box's error, as a share of its height
    down: float = 0.047


class Association(NamedTuple):
    ghosts: float = 0.0093  # in a frame
    visible_odds: float = 8.4  # of being detected, when the same camera has just done so
    hidden_odds: float = 0.22
    burst: float = 0.2  # seconds over which the first gives way to the second
    new_view: float = 1.2  # a camera that has not seen someone lately counts as having missed them this long
    tentative: float = 0.2
    through_wall: float = 0.05
    unexplained: float = 0.46  # a detection that the tracks explain less than this starts a new one
    seen_support: float = 1.6  # a tick
    second_support: float = 1.5
    proof: float = 2.6  # how far a contested detection shows that its track's person is there
    twin_reach: float = 0.15
    twin_noise: float = 0.74
    twin_speed: float = 0.51
    twin_gain: float = 0.19
    twin_fade: float = 0.028
    twin_disproof: float = 0.49
    swap_scale: float = 0.924
    swap_power: float = 0.89
    pull_power: float = 1.2


class Presence(NamedTuple):
    door_arrivals: float = 0.043
    stray_arrivals: float = 8.1e-05
    open_arrivals: float = 0.0027
    first_arrivals: float = 0.14
    arrival_patience: float = 31.0  # seconds of watching that the prior is worth
    door_leaving: float = 0.28
    stray_leaving: float = 0.003
    open_leaving: float = 0.044
    outside_leaving: float = 2.5
    leaving_patience: float = 11.0
    miss_scale: float = 0.029  # someone in view stays unseen for t with chance (1 + t / miss_scale) ** -miss_tail
    miss_tail: float = 1.0
    second_view: float = 0.4
    blind_share: float = 0.71
    miss_support: float = 1.2
    vouch_stay: float = 0.79  # how far a tag that is still heard rules out having left
    vouch_support: float = 2.4
    ghost_end: float = 2.6
    ghost_fade: float = 0.46
    origin_trust: float = 0.5
    confirm_above: float = -0.95
    tentative_life: float = 0.24
    show_above: float = 0.62
    forget_below: float = 0.019
    longest_hidden: float = 30.0
    return_rate: float = 0.73
    roaming: float = 0.55  # metres a second
    roaming_share: float = 0.16
    through_wall: float = 0.1


class Radio(NamedTuple):
    passive_fading: float = 6.0
    active_fading: float = 4.2
    passive_trust: float = 0.4  # fading is correlated, so a tick's evidence counts for this much
    active_trust: float = 0.27
    uwb_trust: float = 0.84
    silence_share: float = 0.85  # of that, for a silence
    multipath: float = 3.7
    ceiling: float = 0.9  # the best read rate
    oddity: float = 2e-5  # density, per dB, of a read that no geometry explains
    stray_rate: float = 0.088  # how fast the model of a tag on nobody in view follows its reads, a tick
    stray_floor: float = 0.0056
    stray_ceiling: float = 0.48
    stray_spread: float = 15.0
    stray_area: float = 100.0  # square metres over which such a tag's fixes fall
    learning: float = 0.5
    standing_learning: float = 0.048
    body: float = 0.19  # half the width of a person's radio shadow, metres


class Stance(NamedTuple):
    walking_speed: float = 0.23
    heading_lead: float = 0.4  # the filter trails a turn, so its last change of velocity is carried on this far
    heading_doubt: float = 0.53
    turn_to_exhibit: float = 0.17  # a tick
    faces_exhibit: float = 0.83
    forget_facing: float = 0.014


class Naming(NamedTuple):
    unseen_holder: float = 0.11  # weight of "nobody in view" for a tag first heard, against 1 for each track
    newcomer: float = 0.43  # chance that a tag just heard on nobody is on the next new track
    old_stray: float = 0.0055  # the same, for one that has been on nobody for long
    stray_patience: float = 3.6
    slip: float = 3e-05  # chance a tick of a swap that the tracker did not notice
    rescue: float = 0.001
    lost_leak: float = 0.056
    tagged_share: float = 0.87
    standing_trust: float = 0.19  # what is heard of someone who stands soon stops being news
    standing_patience: float = 2.4
    feedback: float = 0.011
    vouch_memory: float = 0.82
    tentative: float = 0.28
    height_spread: float = 0.09
    learn_above: float = 0.75
    act_above: float = 0.76


class Confidence(NamedTuple):
    """Turns the model's probability into one that is right as often as it says."""

    sharpness: float = 0.77
    bias: float = 0.72
    reach: float = 0.78  # the position variance at which a track is as often off its person as on
    reach_power: float = 1.6
    absence: float = 0.995
    doubt: float = 0.68
    youth: float = 0.74
    crowding: float = 1.1
    elbow_room: float = 0.4
    unheard: float = 0.036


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
