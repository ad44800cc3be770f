// Re 100. The lift depends on the shear layers and the near wake.
// channel.geo explains the parameters.
DefineConstant[around = 40, rings = 4, first = 0.003, growth = 1.3, near = 0.012, spread = 0.25,
               wake = 0.016, wake_spread = 0.04, wake_width = 0.1, far = 0.08];
Include "channel-2d.geo";
