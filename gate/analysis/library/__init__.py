"""Calls to functions that have a contract, such as all of libc.

A contract is run like code: what it requires is checked, and what it ensures is assumed. The
formats of printf and scanf have interpreters of their own.

    strcpy(d, s);    requires strlen(s) + 1 bytes at d, and ensures that they equal those at s
"""
