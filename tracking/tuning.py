"""The engine's one set of defaults. Rates are per second, densities per square metre, radio values in dB."""

from typing import NamedTuple

from tracking.observations import WEAK_BELOW


class Motion(NamedTuple):
    """`push` is an acceleration's spectral density, `wander` a position's, `keep` the velocity left after a tick."""

    first_speed: float = 0.7
    standing_keep: float = 0.58
    standing_push: float = 0.0036
    standing_wander: float = 0.0072
    striding_push: float = 0.02
    turning_keep: float = 0.982
    turning_push: float = 0.34
    walking_wander: float = 0.0024
    stop_rate: float = 0.28
    go_rate: float = 0.091
    turn_rate: float = 0.16
    straighten_rate: float = 0.09
    mode_trust: float = 0.78  # successive errors are alike, so each says less about the mode
    shared_error: float = 1.5  # how much worse the mean of a tick's detections is than if they were independent
    outlier: float = 8.3  # squared standard deviations beyond which a detection pulls no harder


class Optics(NamedTuple):
    """A camera's error, as it is taken to be until the camera's own detections show otherwise."""

    footing: float = 0.1  # metres between a box's foot and the person's place
    across: float = 0.0081  # a box's error across the ray, in radians
    down: float = 0.034  # the error of its foot, as a share of its height
    wild: float = 0.16  # the same where the foot is wrong
    head: float = 0.041  # the error of its top, in metres of height
    lean: float = 0.11  # metres between the top of the head and the person's place
    stature: float = 0.028  # how well a person's height can ever be known
    wrong_feet: float = 0.05  # the share of boxes
    wrong_head: float = 0.15
    least_feet: float = 0.17  # even a box whose feet seem wrong counts this much towards the height
    full_score: float = 0.9  # a score from which a detection is not weak at all
    weak_error: float = 1.4
    shoulders: float = 0.5  # someone this many metres beside a ray hides nothing of it
    overlap_from: float = 0.28  # the covered share of a box at which it begins to suffer
    overlap_span: float = 0.35
    behind: float = 0.7  # how much a box suffers from one behind it, against one in front
    overlap_error: float = 1.3
    overlap_feet: float = 0.078
    caution: float = 1.3  # the variance used over that measured, since successive errors are alike
    lasting: float = 0.35  # the share of the variance that two successive frames have in common
    lasting_for: float = 1.5
    freedom: float = 4.0
    memory: float = 3000.0  # detections
    scale_patience: float = 20.0  # how many of them the first guess is worth
    bias_patience: float = 30.0
    bias_leak: float = 0.05


class Association(NamedTuple):
    ghosts: float = 0.0083  # in a frame
    box_ghosts: float = 0.0059  # the same, near a calibrated camera
    ghost_distance: float = 16.0
    weak_ghosts: float = 1.4
    overlap_ghosts: float = 0.87
    visible_odds: float = 8.1  # of being detected, when the same camera has just done so
    hidden_odds: float = 0.14
    burst: float = 0.35  # seconds over which the first gives way to the second
    new_view: float = 1.2  # a camera that has not seen someone lately counts as having missed them this long
    plain_odds: float = 2.4  # of being detected by a calibrated camera, with nobody in the way
    burst_share: float = 0.59
    occluded_odds: float = 0.96
    tentative: float = 0.13
    through_wall: float = 0.05
    sure: float = 0.6  # a pair this likely may teach its camera's error, and guide another frame
    unexplained: float = 0.45  # a detection that the tracks explain less than this starts a new one
    overlap_explained: float = 1.9
    start_above: float = WEAK_BELOW  # its score
    start_within: float = 0.5  # metres outside the floor or the camera's coverage
    clutter_above: float = 3.7  # seconds of weak detections that nobody took, within the memory
    clutter_memory: float = 60.0
    clutter_below: float = 0.45  # the score that a detection needs in such a place
    score_support: float = 3.2
    even_score: float = 0.3
    slow_period: float = 0.5
    seen_support: float = 1.2  # a tick
    slow_support: float = 0.7
    second_support: float = 1.2
    overlap_support: float = 0.27
    contested_support: float = 4.0
    proof: float = 1.5  # how far a contested detection shows that its track's person is there
    plain_miss: float = 0.2  # towards ending a track that a second camera should see and does not
    clarity_power: float = 3.0
    outbid_miss: float = 0.094
    plain_miss_support: float = 3.6
    needed: float = 0.015
    twin_reach: float = 0.13
    twin_noise: float = 0.58
    twin_speed: float = 0.46
    twin_gain: float = 0.12
    twin_fade: float = 0.044
    twin_disproof: float = 0.68
    swap_scale: float = 0.946
    swap_power: float = 1.0
    pull_power: float = 0.926


class Presence(NamedTuple):
    door_arrivals: float = 0.039
    stray_arrivals: float = 0.00023
    open_arrivals: float = 0.0022
    edge_arrivals: float = 0.0072  # at an edge of the view that people can reach unseen
    first_arrivals: float = 0.14
    arrival_patience: float = 36.0  # seconds of watching that the prior is worth
    door_leaving: float = 0.36
    stray_leaving: float = 0.017
    open_leaving: float = 0.051
    edge_leaving: float = 0.65
    outside_leaving: float = 3.6
    leaving_patience: float = 13.0
    miss_scale: float = 0.023  # someone in view stays unseen for t with chance (1 + t / miss_scale) ** -miss_tail
    miss_tail: float = 1.1
    miss_period: float = 0.1  # between the frames of a camera for which that holds
    weak_misses: float = 5.5
    second_view: float = 0.29
    blind_share: float = 0.72
    occluded_excuse: float = 0.25  # how far being behind others explains a miss
    miss_support: float = 1.4
    vouch_stay: float = 0.75  # how far a tag that is still heard rules out having left
    vouch_support: float = 2.6
    ghost_end: float = 2.0
    ghost_fade: float = 0.67
    origin_trust: float = 0.62
    confirm_above: float = -1.1
    tentative_life: float = 0.25
    show_above: float = 0.74
    forget_below: float = 0.011
    longest_hidden: float = 30.0
    return_rate: float = 0.35
    roaming: float = 0.37  # metres a second
    roaming_share: float = 0.24
    split_reach: float = 0.65
    split_swap: float = 0.32
    turning_back: float = 1.5
    through_wall: float = 0.1


class Radio(NamedTuple):
    passive_fading: float = 5.4
    active_fading: float = 3.6
    passive_trust: float = 0.39  # fading is correlated, so a tick's evidence counts for this much
    active_trust: float = 0.33
    uwb_trust: float = 0.6
    no_rssi_trust: float = 0.5  # of that, for an antenna that gives no signal strength
    silence_share: float = 0.988  # and for a silence
    multipath: float = 4.1
    ceiling: float = 0.9  # the best read rate
    oddity: float = 2e-5  # density, per dB, of a read that no geometry explains
    stray_rate: float = 0.086  # how fast the model of a tag on nobody in view follows its reads, a tick
    stray_floor: float = 0.01
    stray_ceiling: float = 0.48
    stray_spread: float = 17.0
    stray_area: float = 100.0  # square metres over which such a tag's fixes fall
    learning: float = 0.63
    standing_learning: float = 0.036
    body: float = 0.16  # half the width of a person's radio shadow, metres


class Stance(NamedTuple):
    walking_speed: float = 0.19
    heading_lead: float = 0.37  # the filter trails a turn, so its last change of velocity is carried on this far
    heading_doubt: float = 0.74
    turn_to_exhibit: float = 0.27  # a tick
    faces_exhibit: float = 0.84
    forget_facing: float = 0.016


class Naming(NamedTuple):
    unseen_holder: float = 0.17  # weight of "nobody in view" for a tag first heard, against 1 for each track
    newcomer: float = 0.46  # chance that a tag just heard on nobody is on the next new track
    old_stray: float = 0.0056  # the same, for one that has been on nobody for long
    stray_patience: float = 2.2
    slip: float = 6.7e-06  # chance a tick of a swap that the tracker did not notice
    rescue: float = 0.0018
    lost_leak: float = 0.075
    tagged_share: float = 0.84
    standing_trust: float = 0.2  # what is heard of someone who stands soon stops being news
    standing_patience: float = 1.2
    feedback: float = 0.28
    vouch_memory: float = 0.61
    tentative: float = 0.18
    hidden_holder: float = 0.0029  # however well a track fits, the holder may be hidden right beside it
    height_spread: float = 0.09
    learn_above: float = 0.84
    act_above: float = 0.68


class Confidence(NamedTuple):
    """Turns the model's probability into one that is right as often as it says."""

    sharpness: float = 0.73
    bias: float = 0.947
    reach: float = 0.952  # the position variance at which a track is as often off its person as on
    reach_power: float = 1.2
    absence: float = 0.62
    doubt: float = 0.7
    youth: float = 0.69
    crowding: float = 0.958
    elbow_room: float = 0.4
    unheard: float = 0.047


class Stitching(NamedTuple):
    calm_push: float = 0.05
    lively_push: float = 0.5
    lively_share: float = 0.4
    velocity_memory: float = 5.0
    wander: float = 0.006
    roaming_share: float = 0.02
    gap_chance: float = 0.05
    gap_tail: float = 2.0
    through_wall: float = 0.1
    ghost: float = 0.01
    ghost_fade: float = 0.5
    height_trust: float = 0.9
    height_memory: float = 0.95  # a sample
    height_floor: float = 0.03
    doubtful: float = 0.27
    same_tag: float = 8.0
    other_tag: float = 2.0
    doubt_trust: float = 0.45
    doubt_scale: float = 0.5
    fewest_samples: float = 5.0
    newcomer: float = 0.25
    slip: float = 1e-4
    rescue: float = 1e-5
    trust: float = 1.1
    act_above: float = 0.8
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
