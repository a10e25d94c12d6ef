project('user', 'c')
executable('retransmit', 'retransmit.c', dependencies: dependency('radix-wheel', version: '>=1.1'))
