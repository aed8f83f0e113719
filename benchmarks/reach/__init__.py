"""How far does `solve` reach, beside what a researcher would otherwise use?"""
