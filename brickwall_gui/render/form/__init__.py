"""The relief of stones and joints.

Shading here, in `colour` and in `coats` is fitted by eye, and most of it has one form. A *propensity* is a
weighted sum of noises, each with a deviation of about 1, plus `gain * control - bias`, so that the control
sets how much of the wall lies above 0. `saturate`, `step` or `smoothstep` then turns that into a share of
the pixel, more softly as `blur_mm`, the pixel's size, grows. Each weight says how far its noise moves the
edge; a term in `dice` makes whole stones differ.
"""
