"""Physical constants."""

GRAVITY = 9.81  # m/s², as the French source texts round it
GAS_CONSTANT = 8.314462618  # J/(mol·K), CODATA 2018
ATMOSPHERE = 101_325.0  # Pa
ZERO_CELSIUS = 273.15  # K
