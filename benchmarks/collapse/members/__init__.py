"""Single members, loaded to the most that sizer passes and then taken to collapse in OpenSees."""
