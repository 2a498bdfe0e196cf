"""Runs the user's preprocessor on private copies of the sources, in each configuration.

#include "size.h"    is rewritten to name the copy of the header that it most likely means
#ifdef RARE          gives a second configuration, in which RARE is defined
"""
