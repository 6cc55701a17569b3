" The stand-in model answers with what is between say< and >, or else with the question.
let g:jlit_ai_model = 'm'

function! Answered() abort
  call Until({-> !jlit#ai#busy()})
endfunction

" The lines of the last window, which is the newest.
function! Draft() abort
  return getbufline(winbufnr(winnr('$')), 1, '$')
endfunction

" Gives a command whose answer is shown, but does not end before End() is called.
function! Begin(command, answer) abort
  call delete('end')
  execute a:command 'say<' . a:answer . '> until<' . getcwd() . '/end>'
  call Until({-> Draft() ==# [a:answer]})
endfunction

function! End() abort
  call writefile([], 'end')
  call Answered()
endfunction

function! Test_an_answer_goes_to_the_cursor_and_can_be_redone() abort
  call Open('a.txt', ['one', 'two'])
  LAI say<first\nanswer>
  call Answered()
  call assert_equal(['one', 'first', 'answer', 'two'], getline(1, '$'))
  call append(0, 'zero')
  LAICont say<second>
  call Answered()
  call assert_equal(['zero', 'one', 'second', 'two'], getline(1, '$'))
  undo
  call assert_equal(['zero', 'one', 'first', 'answer', 'two'], getline(1, '$'))
endfunction

function! Test_prompts_selections_and_files_stay_text() abort
  call Open('a.txt', ['a /F é z', '/reset'])
  execute "normal! 0wv3l\<Esc>"
  '<,'>LAI /echo "$(touch bad)" | '/S' & /F
  call Answered()
  call assert_equal(['a /echo "$(touch bad)" | ''/F é'' & a /F é z', '/reset z', '/reset'], getline(1, '$'))
  call assert_equal([0, ['S and F']], LitReplAIQuery('S', 'F', '/S and /F'))
endfunction

function! Test_code_keeps_its_indentation_and_loses_its_fence() abort
  call Open('a.py', ['def f():', '    pass'])
  2LAICode say<Sure:\n```python\nif x:\n    return 1\n```>
  call Answered()
  call assert_equal(['def f():', '    if x:', '        return 1'], getline(1, '$'))
endfunction

function! Test_style_tell_and_file() abort
  call Open('a.txt', ['keep', 'say<better>'])
  2LAIStyle
  call Answered()
  1LAITell Explain
  call Answered()
  call assert_equal([['keep', 'better'], ['Explain', '', 'keep']], [getline(1, '$'), getbufline('^jlit://answer$', 1, '$')])
  LAIFile say<```\nnew\n```>
  call Answered()
  call assert_equal(['new'], getline(1, '$'))
  call LitReplTaskNew(0, 'say<a>')
  call LitReplTaskContinue(0, 'say<b>')
  call assert_equal(['new', 'b'], getline(1, '$'))
endfunction

function! Test_a_failing_model_leaves_the_text() abort
  call Open('a.txt', ['kept'])
  1LAI refuse
  call Answered()
  call assert_equal([0, 1], [&modified, winnr('$')])
  call assert_match('HTTP 401: No luck', Messages()[-1])
endfunction

function! Test_an_answer_finds_its_place_among_lines_with_the_same_text() abort
  call Open('a.txt', ['a', 'same', 'b', 'same', 'c'])
  call Begin('4LAI', 'new')
  call assert_equal(0, &modified)
  call append(0, ['1', '2'])
  call append('$', '3')
  call End()
  call assert_equal([['1', '2', 'a', 'same', 'b', 'new', 'c', '3'], 1], [getline(1, '$'), winnr('$')])
  call cursor(5, 1)
  call Begin('LAI', 'below b')
  1,2delete
  $delete
  call End()
  call assert_equal(['a', 'same', 'b', 'below b', 'new', 'c'], getline(1, '$'))
endfunction

function! Test_edited_text_and_its_answer_are_both_kept() abort
  call Open('a.txt', ['a', 'same', 'b', 'same', 'c'])
  call Begin('4LAI', 'first')
  call setline(4, 'mine')
  call End()
  call assert_equal(['a', 'same', 'b', 'mine', 'c'], getline(1, '$'))
  let l:draft = matchstr(Messages()[-1], 'the answer is in \zs.*')
  1LAI say<second>
  call Answered()
  call assert_equal(['second', ['first']], [getline(1), getbufline(l:draft, 1, '$')])
endfunction

function! Test_an_answer_outlives_its_buffer() abort
  call Open('a.txt', ['a'])
  call Begin('LAI', 'kept')
  bwipeout
  call End()
  call assert_equal(['kept'], getbufline(matchstr(Messages()[-1], 'the answer is in \zs.*'), 1, '$'))
endfunction

function! Test_giving_up_changes_nothing() abort
  call Open('a.txt', ['kept'])
  call Begin('1LAI', 'half')
  1LAI say<queued>
  LAICont
  call assert_match('still answering', Messages()[-1])
  LInterrupt
  call Answered()
  call assert_equal([0, 1, 'jlit: interrupted'], [&modified, winnr('$'), Messages()[-1]])
  call assert_equal([0, ['next']], LitReplAIQuery('', '', 'next'))
endfunction

function! Test_an_explanation_and_a_second_try_are_shown_as_they_come() abort
  call Open('a.txt', ['a'])
  call Begin('LAITell', 'so far')
  call End()
  call Begin('LAICont', 'again')
  call End()
  call assert_equal([['again'], 0, 2], [getbufline('^jlit://answer$', 1, '$'), &modified, winnr('$')])
endfunction
