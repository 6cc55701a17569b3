" The stand-in model answers with what is between say< and >, or else with the question.
let g:jlit_ai_model = 'm'

function! Test_an_answer_goes_to_the_cursor_and_can_be_redone() abort
  call Open('a.txt', ['one', 'two'])
  LAI say<first\nanswer>
  call assert_equal(['one', 'first', 'answer', 'two'], getline(1, '$'))
  call append(0, 'zero')
  LAICont say<second>
  call assert_equal(['zero', 'one', 'second', 'two'], getline(1, '$'))
  undo
  call assert_equal(['zero', 'one', 'first', 'answer', 'two'], getline(1, '$'))
endfunction

function! Test_prompts_selections_and_files_stay_text() abort
  call Open('a.txt', ['a /F é z', '/reset'])
  execute "normal! 0wv3l\<Esc>"
  '<,'>LAI /echo "$(touch bad)" | '/S' & /F
  call assert_equal(['a /echo "$(touch bad)" | ''/F é'' & a /F é z', '/reset z', '/reset'], getline(1, '$'))
  call assert_equal([0, ['S and F']], LitReplAIQuery('S', 'F', '/S and /F'))
endfunction

function! Test_code_keeps_its_indentation_and_loses_its_fence() abort
  call Open('a.py', ['def f():', '    pass'])
  2LAICode say<Sure:\n```python\nif x:\n    return 1\n```>
  call assert_equal(['def f():', '    if x:', '        return 1'], getline(1, '$'))
endfunction

function! Test_style_tell_and_file() abort
  call Open('a.txt', ['keep', 'say<better>'])
  2LAIStyle
  1LAITell Explain
  call assert_equal([['keep', 'better'], ['Explain', '', 'keep']], [getline(1, '$'), getbufline('^jlit://answer$', 1, '$')])
  LAIFile say<```\nnew\n```>
  call assert_equal(['new'], getline(1, '$'))
  call LitReplTaskNew(0, 'say<a>')
  call LitReplTaskContinue(0, 'say<b>')
  call assert_equal(['new', 'b'], getline(1, '$'))
endfunction

function! Test_a_failing_model_leaves_the_text() abort
  call Open('a.txt', ['kept'])
  1LAI refuse
  call assert_equal(0, &modified)
  call assert_match('HTTP 401: No luck', Messages()[-1])
endfunction
