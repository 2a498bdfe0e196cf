"""Small patches for findings. The text suggests them, and only the analysis lets one through.

`kinds` guesses edits from the tokens around a finding, without knowing whether they help. `proof`
analyses each guess, the smallest first, and the first that proves the access and adds no finding is
the patch.
"""
