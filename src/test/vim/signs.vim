set signcolumn=auto

function! Signs() abort
  return join(map(sign_getplaced('%', {'group': 'jlit'})[0].signs, 'v:val.lnum . v:val.name[4:]'))
endfunction

function! Shows(signs, status) abort
  call Until({-> Signs() ==# a:signs && jlit#states#status() ==# a:status})
endfunction

function! Highlighted() abort
  if !has('nvim')
    return filter(range(1, line('$')), '!empty(prop_list(v:val))')
  endif
  let l:lines = []
  for l:mark in nvim_buf_get_extmarks(0, nvim_create_namespace('jlit_results'), 0, -1, {'details': 1})
    let l:lines += range(l:mark[1] + 1, l:mark[3].end_row + 1)
  endfor
  return l:lines
endfunction

" Neither editor fires this event while a script runs.
function! Edited() abort
  doautocmd <nomodeline> TextChanged
endfunction

" Waits until no call is planned or under way, which also shows that polling has ended.
function! Settle() abort
  let l:Jobs = {-> has('nvim') ? filter(nvim_list_chans(), 'v:val.stream ==# "job"') : []}
  call Until({-> empty(timer_info()) && empty(l:Jobs())})
endfunction

" Puts a script before jlit that logs each call, and holds the answer back while the file "hold" exists.
function! Spy() abort
  call writefile(['#!/bin/sh', 'jlit "$@"; code=$?', 'echo "$*" >>calls', 'while [ -e hold ]; do sleep 0.01; done', 'exit $code'], 'spy')
  call setfperm('spy', 'rwx------')
  let g:jlit_executable = getcwd() . '/spy'
endfunction

function! Calls() abort
  return filereadable('calls') ? len(readfile('calls')) : 0
endfunction

function! Test_signs_follow_a_run_and_edits() abort
  call Open('doc.md', Section(Gate('go'), []) + Section('1 / 0', []))
  call Shows('', 'stopped')
  LEvalAsync all
  doautocmd User JlitChanged
  call Shows('1Running 8Queued', 'python busy')
  call writefile([], 'go')
  call Shows('7Failed', 'python idle')
  call Settle()
  let l:failed = sign_getplaced('%', {'group': 'jlit'})[0].signs[0].id
  call append(1, 'x = 1')
  call Edited()
  call Shows('1Changed 8Failed', 'python idle')
  call assert_equal(l:failed, sign_getplaced('%', {'group': 'jlit'})[0].signs[1].id)
  2delete
  call Edited()
  call Shows('7Failed', 'python idle')
  LStop
  doautocmd FocusGained
  call Shows('', 'stopped')
endfunction

function! Test_each_kind_of_result_is_highlighted_and_nothing_starts() abort
  call Open('doc.md', Section('open("ran", "w")', ['1']) + ['', '<!--result-->', 'raw', '<!--noresult-->', 'Prose.'])
  let l:tick = b:changedtick
  call Shows('', 'stopped')
  call assert_equal([4, 5, 6, 8, 9, 10], Highlighted())
  call assert_equal([0, l:tick, 0], [&modified, b:changedtick, filereadable('ran')])
  call Open('doc.tex', ['\begin{python}', '1', '\end{python}', '\begin{result}', '\end{result}', 'Prose.', '%result', '1', '%noresult'])
  call Shows('', 'stopped')
  call assert_equal([4, 5, 7, 8, 9], Highlighted())
endfunction

function! Test_results_far_away_are_highlighted_on_arrival() abort
  call Open('doc.md', repeat(Section('1', ['1']), 200))
  call Shows('', 'stopped')
  call assert_equal(-1, index(Highlighted(), 1199))
  normal! G
  doautocmd CursorMoved
  call assert_equal([1192, 1193, 1194, 1198, 1199, 1200], Highlighted()[-6:])
endfunction

function! Test_a_buffer_without_sections_costs_no_call() abort
  call Spy()
  for [l:name, l:lines] in [['prose.md', ['On python.', '```json', '1', '```']], ['notes.txt', Section('1', [])]]
    call Open(l:name, l:lines)
    call Edited()
    doautocmd User JlitChanged
    call Settle()
  endfor
  call assert_equal([0, ''], [Calls(), jlit#states#status()])
endfunction

function! Test_many_edits_cost_one_call() abort
  call Spy()
  call Open('doc.md', Section('1', []))
  call Settle()
  for l:number in range(20)
    call setline(2, l:number)
    call Edited()
  endfor
  call Settle()
  call assert_equal(2, Calls())
endfunction

function! Test_an_answer_for_older_text_is_dropped() abort
  call Spy()
  call writefile([], 'hold')
  call Open('doc.md', Section('1', []))
  call Until({-> Calls() == 1})
  call append(0, ['Prose.', ''])
  call delete('hold')
  call Shows('', 'stopped')
  call assert_equal([6, 7], Highlighted())
endfunction

function! Test_trouble_is_quiet_and_keeps_the_signs() abort
  let g:jlit_errfile = getcwd() . '/errors'
  call Open('doc.md', Section('1 / 0', []))
  LEval
  call Shows('1Failed', 'python idle')
  call delete('errors')
  messages clear
  call append('$', ['<!-- jlit: ski -->'] + Section('2', []))
  call assert_equal(2, jlit#job#run(['jlit', 'states'], getline(1, '$'), {}).code)
  call Edited()
  call Settle()
  let b:jlit_executable = 'no-such-jlit'
  call Edited()
  call Settle()
  call assert_equal(['1Failed', 0], [Signs(), filereadable('errors')])
  call assert_equal([], filter(Messages(), 'v:val !~# "^Messages maintainer"'))
endfunction

function! Test_the_setting_turns_it_all_off() abort
  call Spy()
  call Open('doc.md', Section('1 / 0', []))
  LEval
  call Shows('1Failed', 'python idle')
  call Settle()
  let [g:jlit_signs, l:calls] = [0, Calls()]
  call Edited()
  call Settle()
  call assert_equal(['', [], '', l:calls], [Signs(), Highlighted(), jlit#states#status(), Calls()])
endfunction

function! Test_a_buffer_can_go_while_its_answer_is_awaited() abort
  call Spy()
  call writefile([], 'hold')
  call Open('doc.md', Section('1', []))
  call Until({-> Calls() == 1})
  let [l:buffer, v:errmsg] = [bufnr('%'), '']
  bwipeout
  call delete('hold')
  call Settle()
  call assert_equal(['', ''], [v:errmsg, jlit#states#status(l:buffer)])
endfunction

function! Test_highlights_outlast_a_colour_scheme() abort
  highlight link JlitFailed NONE
  colorscheme default
  call assert_equal('ErrorMsg', synIDattr(synIDtrans(hlID('JlitFailed')), 'name'))
endfunction
